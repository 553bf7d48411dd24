### The simulator and its editor.

## What comes of DP-V1 requests

acyclic-opened = Spojeno na SAP { $sap }
acyclic-read = Slot { $slot }, index { $index }: { $data }
acyclic-written = Slot { $slot }, index { $index } zapsán
acyclic-refused = Slot { $slot }, index { $index } odmítnut: { $cause }
acyclic-closed = Ukončeno: { $cause }

## What a scenario is made of

fault-unplug = Odpojený konektor
fault-dropout = Výpadek napájení
fault-wrong_ident = Nesprávné ident. číslo
fault-wrong_modules = Nesprávné moduly
fault-duplicate_address = Duplicitní adresa
fault-noise = Rušení
fault-bit_error = Chyba bitu
fault-slow_reply = Pomalá odpověď
fault-lost_token = Ztráta tokenu
fault-clear = Master do stavu Clear
fault-diagnosis = Diagnostika kanálu
fault-alarm = Alarm
shape-constant = Konstanta
shape-ramp = Rampa
shape-triangle = Trojúhelník
shape-sine = Sinus
shape-square = Obdélník
shape-noise = Šum
shape-echo = Ozvěna výstupů
bench-pressure = Snímač tlaku
bench-temperature = Snímač teploty
bench-flow = Průtokoměr
bench-positioner = Pozicionér ventilu
simulated-state = stav
    .off = vypnuto
    .listening = naslouchá
    .ready = čeká na přijetí
    .in_ring = v kruhu
    .clear = Clear
    .wait_prm = čeká na Set_Prm
    .prm_fault = Prm_Fault
    .wait_cfg = čeká na Chk_Cfg
    .cfg_fault = Cfg_Fault
    .data_exchange = výměna dat
