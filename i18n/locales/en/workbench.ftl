### The simulator and its editor.

## What comes of DP-V1 requests

acyclic-opened = Connected at SAP { $sap }
acyclic-read = Slot { $slot }, index { $index }: { $data }
acyclic-written = Slot { $slot }, index { $index } written
acyclic-refused = Slot { $slot }, index { $index } refused: { $cause }
acyclic-closed = Closed: { $cause }

## What a scenario is made of

fault-unplug = Unplugged
fault-dropout = Power cut
fault-wrong_ident = Wrong ident number
fault-wrong_modules = Wrong modules
fault-duplicate_address = Duplicate address
fault-noise = Noise
fault-bit_error = Bit error
fault-slow_reply = Slow reply
fault-lost_token = Lost token
fault-clear = Master to Clear
fault-diagnosis = Channel diagnosis
fault-alarm = Alarm
shape-constant = Constant
shape-ramp = Ramp
shape-triangle = Triangle
shape-sine = Sine
shape-square = Square
shape-noise = Noise
shape-echo = Echo of outputs
bench-pressure = Pressure transmitter
bench-temperature = Temperature transmitter
bench-flow = Flow meter
bench-positioner = Valve positioner
simulated-state = state
    .off = off
    .listening = listening
    .ready = ready to join
    .in_ring = in the ring
    .clear = Clear
    .wait_prm = waits for Set_Prm
    .prm_fault = Prm_Fault
    .wait_cfg = waits for Chk_Cfg
    .cfg_fault = Cfg_Fault
    .data_exchange = data exchange
