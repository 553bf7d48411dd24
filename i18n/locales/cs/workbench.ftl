### The simulator and its editor.

## What comes of DP-V1 requests

acyclic-opened = Spojeno na SAP { $sap }
acyclic-read = Slot { $slot }, index { $index }: { $data }
acyclic-written = Slot { $slot }, index { $index } zapsán
acyclic-refused = Slot { $slot }, index { $index } odmítnut: { $cause }
acyclic-closed = Ukončeno: { $cause }
