### What is wrong, and what to do about it.
severity-info = Info
severity-warning = Warning
severity-error = Error
verdict-errors = The bus has { $errors } { $errors ->
        [one] error
       *[other] errors
    }.
verdict-both = The bus has { $errors } { $errors ->
        [one] error
       *[other] errors
    } and { $warnings } { $warnings ->
        [one] warning
       *[other] warnings
    }.
verdict-warnings = No errors, but { $warnings } { $warnings ->
        [one] warning
       *[other] warnings
    }.
verdict-empty = There are no frames to judge.
verdict-no-exchange = These frames show no fault, but no cyclic data either.
verdict-undecided = These frames show no clear fault, but slave { $station } exchanges no data. Capture for longer.
verdict-healthy = These frames show no fault.

## Parts of sentences

summary-and = { $first } { $second }
summary-semicolon = { $first }; { $second }
summary-quoted = “{ $name }”
summary-at-time = at { $time }
summary-at-frame = at frame { $frame }
summary-about = about { $time }

## Start-up

finding-prm_fault = Parameter fault
summary-prm_fault = Slave { $station } rejected its parameters { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
summary-prm-ident = The master expects ident number { $expected }, but the slave has { $own }.
summary-prm-unsupported = The master asks for a function that the slave lacks, such as Sync or Freeze.
summary-prm-setting = Its GSD file does not allow { $value } for “{ $name }”.
summary-prm-length = The { $size } bytes of user parameters do not fit its modules in the GSD file.
summary-prm-short = They are shorter than the seven bytes that every slave needs.
summary-fault-unasked = Slave { $station } left the data exchange { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }: { $fault }.
summary-started-later = It started later.
advice-prm_fault = Compare the slave's parameters in the master's project with its manual.
    .ident = Another type of device has this address, or the project uses the wrong GSD file. Check the address switches, then the device type in the project.
    .unsupported = Switch off Sync and Freeze for this slave in the master's project.
    .unknown = Compare the slave's parameters in the master's project with its manual, and check that the GSD file fits its firmware.
finding-cfg_fault = Configuration fault
summary-cfg_fault = Slave { $station } rejected its configuration ({ $config }) { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
summary-cfg-differs = As module { $module }, counted from 0, the master expects { $expected }, but the slave has { $real }.
summary-cfg-changed = As module { $module }, counted from 0, it has { $expected }, where one that the slave accepted has { $real }.
summary-cfg-unknown = Module { $module }, counted from 0, is { $bytes }, which its GSD file does not offer.
summary-cfg-empty = The project has no module for it.
summary-empty = empty
summary-cfg-limit = It needs { $value }, but { $keyword } in its GSD file is { $limit }.
summary-module = { $bytes } ({ $inputs } B in, { $outputs } B out)
summary-no-module = none
advice-cfg_fault = Compare the modules in the master's project with those on the slave.
    .module = Plug in the module that the project expects, or change the project to match the slave.
    .empty = Add the slave's modules in the master's project, and load it again.
    .gsd = The project may have been made with another GSD file. Choose the slave's modules anew from the right one.
    .unknown = Compare the modules in the master's project with those on the slave: their types, their number and their order.
finding-earlier_fault = Fault from before the capture
summary-earlier_fault = Slave { $station } showed Cfg_Fault or Prm_Fault { $when }, but the request that caused it is not in the capture.
summary-earlier_fault-config = Slave { $station } showed { $when } that it has rejected its configuration (Cfg_Fault). That configuration is not in the capture.
summary-earlier_fault-parameters = Slave { $station } showed { $when } that it has rejected its parameters (Prm_Fault). Those parameters are not in the capture.
advice-earlier_fault = If the slave does not start, capture a whole start-up.
finding-startup_loop = Start-up loop
summary-startup_loop = Slave { $station } was started { $count } times in a row without reaching the data exchange, first { $when }.
advice-startup_loop = The slave names no fault. Check that its watchdog outlasts the start-up, that its supply is steady, and that no second master sends it parameters.
    .explained = It follows from the slave's parameter or configuration fault. Mend that first.
finding-not_ready = Never gets ready
summary-not_ready = Slave { $station } has said { $count } times that it is not ready, first { $when }, and still does.
advice-not_ready = The bus side is in order. Look at the device itself: its load supply, its modules, or the program behind a gateway.
finding-locked = Locked by another master
summary-locked = Slave { $station } told master { $asker } that it belongs to master { $owner }, { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
advice-locked = A slave serves one master. Remove it from one of the two projects; if its owner is gone, switch the slave off and on.
    .looking = That is normal for a programming device. If both masters are meant to control it, remove it from one project.
finding-data_length = Wrong data length
summary-data_length = Master { $master } sent slave { $station } { $size } B of outputs where { $configured } are configured, { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
summary-data_length-refused = The slave then left the data exchange.
summary-data_length-inputs = Slave { $station } sent { $size } B of inputs where { $configured } are configured, { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
advice-data_length = Make the master send as many output bytes as the slave's modules have. The fault is in the master's program or project.
    .inputs = Check that the GSD file fits the device's firmware. If it does, tell the vendor.

## Answers

finding-station_lost = Station lost
summary-station_lost = Slave { $station } dropped out of the data exchange { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
summary-station_lost-idle = Station { $station } stopped answering { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
summary-lost-for = The break lasted { $time } after its last reply { $when }.
summary-lost-longest = The longest break lasted { $time } after a reply { $when }.
summary-lost-still = It is still missing; it last worked { $when }.
summary-lost-unstarted = It answers again, but has exchanged no data since its reply { $when }.
advice-station_lost = Check its supply and its bus connector. If the stations behind it fail with it, look for a break in the cable or a terminator that is switched on before them.
    .noise = Frames are damaged on this bus too, and two in a row are enough to lose a slave. Mend that first; a higher retry limit only hides it.
finding-no_reply = Never answers
summary-no_reply = Slave { $station } was addressed { $count } times, first { $when }, and never answered.
summary-no_reply-garbled = Slave { $station } was addressed { $count } times, first { $when }, and only damaged replies came.
finding-slave_restart = Slave restarted
summary-slave_restart = Slave { $station } left the data exchange and asked for its parameters again { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
summary-restart-stands = It has exchanged no data since.
advice-slave_restart = Its watchdog ran out, or it was reset. Check its supply, and that its watchdog time is several times the cycle.
summary-no_reply-dp = Slave { $station } answers polls, but none of { $count } DP requests, first { $when }.
summary-no_reply-unseen = No reply of slave { $station } to { $count } requests is in the capture, first { $when }, but the master goes on as if it had them.
advice-no_reply = Check its power, its address and its wiring.
    .silent = Check that it has power, that its address switches are right (most are read only at power-up), that A and B are not swapped, and that it supports this baud rate.
    .dp = It is on the bus, but is no DP slave or its application has not started. Check which device has this address.
    .unseen = The capture probably holds only what the master sent. If it should hold both directions, check the slave's power, address and wiring.
    .garbled = Two devices may have this address: unplug one and see whether replies go on. Otherwise check its connector and its transceiver.
finding-retries = Retries
summary-retries = A request to station { $station } had to be repeated { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }; up to { $most } in a row
    }.
summary-retries-unheard = { $count } of them followed an intact reply: the master did not hear it, does not toggle its frame count bit, or frames are missing here.
advice-retries = A sound bus has none. Check the connector, the shield and the termination near this station, and that the master's slot time is long enough for it.
    .damage = Most follow a damaged frame, so mend those first. This station need not be the cause.
    .lost = The damage comes with its drop-outs: the master tries again before it gives a station up.
finding-negative_reply = Negative replies
summary-negative_reply = Station { $station } refused a request { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }: { $list }.
summary-refusal = { $service } with “{ $status }”
summary-refusal-master = It calls itself a master in those replies.
advice-negative_reply = RS means that the service is not switched on, as while a device starts; RR that its buffers are full. If it goes on, check that the device offers what the master asks for.
    .exchange = With RS the slave has left the data exchange: its watchdog ran out or it restarted. With RR it cannot take the data in time or at this length. Check its supply and its watchdog time.
    .master = A master has the address of a slave. Give it another address.
finding-duplicate_address = Duplicate address
summary-duplicate-idents = Address { $station } gave both the ident numbers { $one } and { $other }, { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
summary-duplicate-replies = For address { $station } two stations answered { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
summary-duplicate-collides = Every reply from address { $station } was damaged for a time, first { $when }, on a bus that is clean otherwise. Probably two stations answer at once; a faulty transceiver looks the same.
advice-duplicate_address = Unplug the device that should have this address. If replies go on, find the other one and give it an address of its own.
finding-not_polled = No longer polled
summary-not_polled = Master { $master } stopped asking slave { $station } { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
summary-not_polled-stands = It has not asked since.
summary-not_polled-over = It asks again now.
advice-not_polled = The controller has stopped, or its program or a new project has switched this slave off.
finding-unused_address = Unused address
summary-unused_address = A device answers polls at address { $station }, first { $when }, but no master uses it.
advice-unused_address = That is normal for a spare device. If it should work, check its address and the project.
    .all = No slave on this bus is in use. Check that the controller runs and has its project.

## What a slave reports

finding-ext_diag = Diagnosis
summary-ext_diag = Slave { $station } reports: { $list }. It came { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
summary-ext_diag-bare = Slave { $station } reported a fault without details{ $list } { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
summary-diag-stands = It has not been withdrawn.
summary-diag-cleared = It was withdrawn { $when }.
advice-ext_diag = The fault is in the device or its wiring, not in the bus.
    .worded = The fault is in the device or in what is wired to it, not in the bus. Look these words up in its manual.
    .raw = The device reports this itself, so look at it and at what is wired to it. Add its GSD file to get the vendor's words.
finding-alarm = Alarms
summary-alarm = Slave { $station } raised an alarm { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }: { $list }.
advice-alarm = The slave does not call this a fault. The controller's program must handle the alarm.
finding-dpv1_error = DP-V1 errors
summary-dpv1_error = Slave { $station } answered an acyclic request with an error { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }: { $list }.
advice-dpv1_error = Compare the slot, the index and the value with the device's manual. A tool that searches a device causes such errors on purpose.
finding-dpv1_abort = DP-V1 aborts
summary-dpv1_abort = An acyclic connection to slave { $station } was aborted { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }: { $list }.
summary-abort-master = by the master ({ $reason })
summary-abort-slave = by the slave ({ $reason })
advice-dpv1_abort = After a timeout, raise the tool's Send_Timeout or give its master more of the token's time. Other reasons point to a fault in the tool or the device.
finding-pa_status = PA status
summary-pa_status = A value of slave { $station } could not be trusted { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }: { $list }.
summary-pa-value = { $name } of module { $module } is { $status }
summary-pa-stands = A value is still bad.
advice-pa_status = The bus works; the device doubts its own value. Check its sensor, and that its block is in automatic mode.
finding-nonstandard = Outside the standard
summary-nonstandard = Frames of station { $station } broke the standard { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }: { $list }.
summary-odd-sd2 = SD2 without data
summary-odd-control = a reserved control byte
summary-odd-short = too few bytes for the service
summary-odd-block = a diagnosis block with a wrong length
advice-nonstandard = If the stations work together, nothing needs doing, but another master may not accept it. Tell the vendor.

## Times

finding-watchdog_off = Watchdog off
summary-watchdog_off = Slave { $station } has outputs, and was started { $when } without a watchdog.
advice-watchdog_off = Its outputs will stay as they are if the master or the cable fails. Switch the watchdog on unless that is intended.
finding-watchdog_tight = Watchdog too close
summary-watchdog_tight = Slave { $station } had a watchdog of { $watchdog }, and waited up to { $pause } for the next request. That came near the limit or passed it { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
advice-watchdog_tight = Set the watchdog to several times the longest cycle, or have the project work out the bus parameters anew.
finding-watchdog_expired = Watchdog ran out
summary-watchdog_expired = Slave { $station } had a watchdog of { $watchdog }, waited { $pause } for the next request, and lost its parameters. That happened { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
summary-mean-cycle = Its mean cycle time is { $cycle }.
advice-watchdog_expired = Unless the master has paused, set the watchdog to several times the longest cycle.
finding-slow_reply = Slow replies
summary-slow_reply = Station { $station } took up to { $slowest } bit times to reply, where { $limit } is the usual limit at this rate. It was over that { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
summary-slow_reply-gsd = Station { $station } took up to { $slowest } bit times to reply, where its GSD file promises { $limit }. It was over that { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
summary-slow_reply-collides = Whenever the master gave up waiting for station { $station }, its next frame was damaged, first { $when }. Probably the reply comes after the slot time and runs into that frame.
summary-slow_reply-announced = Station { $station } took up to { $slowest } bit times to reply, where the master's bus parameters allow { $limit }. It was over that { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
summary-slow_reply-late = Station { $station } replied after the master had gone on, { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
advice-slow_reply = Repeaters and fibre links add to the time. Keep the master's slot time well above it.
    .slot = Raise the master's slot time. Repeaters, fibre links and couplers add to the reply time.

## The bus

finding-damaged_frames = Damaged frames
summary-damaged_frames = { $count } of { $frames } frames { $count ->
        [one] is
       *[other] are
    } damaged, the first { $when }.
summary-damage-whose = Where they stood: { $list }.
summary-damage-reply = { $count } in place of a reply from { $station }
summary-damage-turn = { $count } among the frames of master { $station }
summary-damage-period = The damage comes at a regular period of { $period }.
summary-damage-mains = The damage comes with the mains.
    .wave-50 = The damage comes at a period of about 20.0 ms, which is that of the 50 Hz mains.
    .wave-60 = The damage comes at a period of about 16.7 ms, which is that of the 60 Hz mains.
    .half-50 = The damage comes at a period of about 10.0 ms, which is each half wave of the 50 Hz mains.
    .half-60 = The damage comes at a period of about 8.3 ms, which is each half wave of the 60 Hz mains.
summary-damage-bursts = Most of the damage comes in { $bursts ->
        [one] one burst
       *[other] { $bursts } bursts
    } of up to { $most } frames.
summary-damage-excused = { $count } more { $count ->
        [one] is
       *[other] are
    } not counted, since the capture starts, ends, breaks or changes its rate there.
advice-damaged_frames = Check the termination, the shield and the connectors.
    .spread = Check that both ends, and only they, have a powered terminator; then the shield, the connectors and the length of spurs. If there are no retries, suspect the analyzer's own connection.
    .station = They belong to one address. Check that station's connector and transceiver, and that no second device has its address.
    .period = Look for a machine that switches at this period, such as a drive, a welder or a contactor, and keep its cables away from the bus.
    .mains = Look for something that switches with the mains, such as a thyristor controller, a rectifier or a welder, and for current in the shield.
    .bursts = Find out what starts or moves at those times: a motor, a cable chain, a loose connector.
    .stray = A stray byte is normal when a station is switched on or off.
finding-master_clear = Master in Clear
summary-master_clear = Master { $station } went from Operate to Clear { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }, which puts all its outputs in the safe state.
summary-master_clear-stays = Master { $station } exchanges data but stays in Clear, with all its outputs in the safe state. It said so { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
summary-clear-stands = It is still in Clear.
summary-clear-over = It is back in Operate.
advice-master_clear = The controller is in STOP, or clears by itself when a slave fails. Read its diagnostic buffer.
finding-master_left = Master left
summary-master_left = Master { $station } fell out of the token ring { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
summary-master-back = It is back.
advice-master_left = That is normal for a programming device. For a controller, check its supply and its connector, and that all masters have the same bus parameters.
finding-master_joined = Master joined
summary-master_joined = Master { $station } joined the token ring { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
advice-master_joined = Each further master lengthens the cycle. Check that you know this one.
finding-lost_token = Lost token
summary-lost_token = The token was lost at master { $station } { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }, and master { $claimant } made a new one.
summary-lost_token-repeated = Master { $station } did not take the token, so that it had to be sent again { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
advice-lost_token = A master was switched off while it held the token, or tokens are damaged. Check the line between the masters, and that they have the same bus parameters.
finding-second_token = Second token
summary-second_token = Master { $station } sent while master { $holder } had the token, { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
advice-second_token = Two parts of the bus were joined while each had its own token, or the two masters do not hear each other well.
finding-parameters_differ = Bus parameters differ
summary-parameters_differ = Masters { $station } and { $other } announce different values for “{ $name }”: { $own } and { $theirs }.
advice-parameters_differ = Load the same bus parameters into all masters.
finding-bus_silent = Bus silent
summary-bus_silent = All traffic stopped for up to { $longest }. It came back { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }.
advice-bus_silent = The master restarted, the cable was shorted, or the analyzer was cut off from the bus.
finding-baud_change = Baud rate changed
summary-baud_change = The baud rate changed { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }: { $rates }.
advice-baud_change = The master got a new configuration. Slaves follow by themselves; check that the cable is short enough for the new rate.
finding-capture_gap = Frames lost in capture
summary-capture_gap = The capture lost frames { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }. That is no fault of the bus, and nothing is concluded from those gaps.
summary-dropped = { $count } frames came too fast for the network or the disk.
advice-capture_gap = Record on the capture server itself, or use a capture filter.
finding-partial_capture = Frames left out
summary-partial_capture = A filter or a trigger has left frames out, so lost stations, retries, the token and times are not judged.
advice-partial_capture = For a full verdict, capture without a filter.

## The report

report-title = PROFIBUS report: { $source }
report-start = Captured from { $time }.
report-made = Made with pbscope { $version }.
report-station = station { $address }
report-frames = { $count ->
        [one] Frame
       *[other] Frames
    } { $list }
report-advice = What to do: { $advice }
report-bus = The bus
report-times = Times
report-plots = Each stroke spans the least and the greatest time in its stretch of the recording. Triangles mark the station's warnings and errors.
report-rotation = Token rotation, { $station }
report-cycle = Cycle time, { $station }
cli-findings = { $count } { $count ->
        [one] finding is
       *[other] findings are
    } at or above the level of --fail-on.
cli-causes = { $count } { $count ->
        [one] cause is
       *[other] causes are
    } at or above the level of --fail-on.
cli-no-frames = There are no frames to judge, so --fail-on cannot pass.
panel-findings = Findings

## In the window

findings-so-far = So far, after { $count } frames:
findings-frames = Frames:
findings-next = Next
findings-add-gsd = Add GSD…
action-report = Save a report…
message-report-saved = The report on { $count } frames is saved as { $path }. A browser shows and prints it.
