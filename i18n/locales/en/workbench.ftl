### The simulator and its editor.

## What comes of DP-V1 requests

acyclic-opened = Connected at SAP { $sap }
acyclic-read = Slot { $slot }, index { $index }: { $data }
acyclic-written = Slot { $slot }, index { $index } written
acyclic-refused = Slot { $slot }, index { $index } refused: { $cause }
acyclic-closed = Closed: { $cause }
