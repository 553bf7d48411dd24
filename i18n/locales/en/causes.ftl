### The causes behind the findings: where to go, why, and what to do there.
certainty-sure = Sure
certainty-likely = Likely
certainty-possible = Possible
verdict-sure = { $headline }
verdict-likely = Likely: { $headline }
verdict-possible = Possibly: { $headline }
cause-stations = { $number ->
        [one] station
       *[other] stations
    } { $stations }
cause-range = { $first }–{ $last }
cause-step = { $number }. { $step }
cause-doubt = This fits too: { $alternatives }. To find out: { $test }
cause-over = not seen lately
cause-findings = { $count } { $count ->
        [one] finding
       *[other] findings
    }
cause-follows = Findings that follow from it:
cause-what-to-do = What to do:
cause-hint = Click the title of a cause to see what to do.
cause-others = Other findings
cause-first-frame = First frame
cause-open-station = Station { $station }
cause-heading = Causes
cause-more-findings = and { $count } more; --findings lists them all

## The kinds

cause-master_stopped = Master stopped
cause-token_conflict = Token conflict
cause-shared_path = Shared cable or supply
cause-unpowered_terminator = Terminator without power
cause-duplicate_address = Duplicate address
cause-slot_time = Slot time too short
cause-watchdog = Watchdog too short
cause-wrong_address = Wrong address
cause-wrong_device = Wrong device
cause-wrong_modules = Wrong modules
cause-wrong_parameters = Wrong parameters
cause-data_length = Wrong data length
cause-slave_locked = Slave of another master
cause-line_damage = Disturbed line
cause-local_damage = Local disturbance
cause-station_failed = Failed station
cause-device_fault = Fault in the device
cause-acyclic_access = Acyclic access fails
cause-analyzer_connection = The analyzer's connection

## The one sentence that leads to the place

lead-group-fails = Stations { $stations } fail together: check the repeater, cable or supply that they share.
lead-group-silent = Stations { $stations } never answer: look for a terminator that is switched on, a cut or a dead repeater before them.
lead-all-fail = Stations { $stations } are silent together, and no other slave works: check the cable from the master, and their common supply.
lead-terminator = Station { $stations } feeds a terminator, and the bus is disturbed whenever it is off: check its supply.
lead-line-damage = Frames are damaged all over the bus: check the terminators at both ends, then the shield.
lead-some-damage = The line is disturbed, but the frames do not show where: check the terminators and the shield.
lead-local-damage = The damage keeps to the frames of { cause-stations }: check the { $number ->
        [one] connector and the cable there
       *[other] cable and the connectors there
    }.
lead-damage-at-far-end = The line is disturbed at { cause-stations }, where the analyzer is connected: check the cable and the shield there.
lead-damage-near-analyzer = The line is disturbed where the analyzer is connected, away from the master: check the cable and the shield there.
lead-damage-at-master = The line is disturbed at master { $stations }, where the analyzer is connected: check the cable and the shield there.
lead-unseen-damage = Frames get lost on their way to or from { cause-stations }: check the cable and the connectors there.
lead-unseen-damage-spread = Frames get lost at many stations, though they look whole here: check the terminators and the shield.
lead-analyzer = Only the analyzer sees damaged frames, and the stations do not: check the analyzer's own connection.
lead-duplicate = Two devices have address { $stations }: find the second one and give it its own address.
lead-slot-time = The master does not wait long enough for { cause-stations }: set a longer slot time in the master.
lead-slow = Station { $stations } replies later than it should: check the master's slot time, and the repeaters and links on the way.
lead-watchdog = The watchdog of { cause-stations } runs out before the master asks again: set a longer watchdog time in the project.
lead-watchdog-tight = The watchdog of { cause-stations } comes close to running out: set a longer watchdog time in the project.
lead-wrong-address = The device for address { $silent } is set to { $unused }: check its address switches.
lead-swapped = The devices at the addresses { $stations } have each other's address: check their address switches.
lead-wrong-device = The device at address { $stations } is of another type than the project expects: compare its name plate with the project.
lead-master-at-address = A master, such as a panel or a programming device, has the address of slave { $stations }: give it another address.
lead-no-dp = The device at address { $stations } is on the bus, but does not work as a DP slave: check which device has this address.
lead-wrong-modules = Slave { $stations } rejects its configuration: compare its modules with the project.
lead-no-modules = The master sends slave { $stations } an empty configuration: add its modules in the project.
lead-wrong-parameters = Slave { $stations } rejects its parameters: check its settings in the project.
lead-output-length = Master { $master } sends slave { $stations } outputs of the wrong length: correct the length in the master's program or project.
lead-input-length = Slave { $stations } sends inputs of another length than configured: check its GSD file and its firmware.
lead-locked = Slave { $stations } belongs to another master than the one that asks for it: remove it from one of the projects.
lead-device-fault = Slave { $stations } reports a fault of its own: go to the device and to what is wired to it.
lead-device-fault-over = Slave { $stations } reported a fault of its own, which has gone again: check the device and what is wired to it.
lead-acyclic = Reading or writing records of slave { $stations } fails: check the tool or the program that does it.
lead-never-answers = Station { $stations } never answers: check its supply, its connector and its address.
lead-station-gone = Station { $stations } has stopped answering: check its supply and its connector.
lead-station-was-gone = Station { $stations } was away for a time: check its supply and its connector.
lead-station-restarts = Slave { $stations } answers, but has not kept up the data exchange: check its supply and the device.
lead-clear = Master { $stations } is in Clear, so all its outputs are off: go to the controller and see why it is in STOP.
lead-clear-over = Master { $stations } was in Clear for a time, with all its outputs off: read the controller's diagnostic buffer.
lead-polling-stopped = Master { $stations } has stopped polling its slaves: go to the controller and see whether it runs.
lead-polling-paused = Master { $stations } stopped polling its slaves for a time: read the controller's diagnostic buffer.
lead-polling-some = Master { $stations } stopped polling { $count ->
        [one] slave
       *[other] slaves
    } { $slaves }: see whether its program or a new project has switched that off.
lead-master-gone = Master { $stations } has left the bus: check the controller's supply and its connector.
lead-master-was-gone = Master { $stations } was off the bus for a time: check the controller's supply and its connector.
lead-bus-silent = All traffic stopped for a time: check the supply and the connector of master { $stations }, and whether it has restarted.
lead-serves-nobody = Slaves answer, but no master works with them: go to the controller and see whether it runs.
lead-two-tokens = Master { $master } came onto the bus with a token of its own, and two masters sent at once: find out who connected it.
lead-masters-collide = Masters { $stations } collide when they pass the token: give both the same bus parameters.
lead-masters-differ = Masters { $stations } work with different bus parameters: give both the same.
lead-lost-token = The token got lost at master { $stations }: check its bus parameters and its connector.

## The evidence

evidence-group-fails = They dropped out together { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when } and last { $last }
    }.
evidence-group-fails-often = They dropped out together at least { $count } times, last { $last }.
evidence-group-silent = The master has asked these { $number } stations from the start of the capture, and none has answered.
evidence-still-away = They are not all back.
evidence-back-together = They came back together too.
evidence-others-work = { $count } other { $count ->
        [one] slave exchanges
       *[other] slaves exchange
    } data.
evidence-group-damage = { $inside } of the { $total } damaged frames came while they were away, so the cable then lacks a terminator.
evidence-damage-while-away = { $inside } of the { $total } damaged frames came while it was away.
evidence-never-answers = Address { $station } has not answered any of { $requests } requests.
evidence-away-since = Station { $station } fell silent { $when }, and has not answered { $requests } requests since.
evidence-away = Station { $station } fell silent { $count ->
        [one] once, { $when },
       *[other] { $count } times, first { $when } and last { $last },
    } and missed { $requests } requests.
evidence-away-often = Station { $station } fell silent at least { $count } times, last { $last }.
evidence-unused = { $count ->
        [one] A device answers at address
       *[other] Devices answer at the addresses
    } { $unused }, which no master uses.
evidence-factory-address = 126 is the address with which devices leave the factory.
evidence-searched-all = The master has polled every address, and no unused device answers, so a wrong address is not the cause.
evidence-searched-up-to = No unused device answers up to address { $highest }. The master does not poll higher addresses, so the device may be set to one of those.
evidence-damage = { $count } of { $frames } frames { $count ->
        [one] is
       *[other] are
    } damaged ({ $share }).
evidence-damage-rare = { $count } of { $frames } frames { $count ->
        [one] is
       *[other] are
    } damaged.
evidence-pieces = The pieces of one broken frame count as one here.
evidence-spread = The damage hits the frames of { $hit } of the { $count } stations, and none stands out.
evidence-missed = The stations missed { $missed } of the { $count } damaged frames that can be checked, so the damage is on the bus itself.
evidence-heard = The stations went on as if they were whole after { $heard } of the { $count } that can be checked.
evidence-directions = The master heard { $replies_heard } of the { $replies } replies that are damaged here, and the slaves heard { $requests_heard } of the { $requests } requests.
evidence-local-damage = { $count } of { $number ->
        [one] its
       *[other] their
    } { $frames } frames are damaged ({ $share }), against { $other_count } of the { $other_frames } other frames.
evidence-retry-limit = The master's retry limit is { $retries }, so it gives a station up after { $attempts } failed { $attempts ->
        [one] attempt
       *[other] attempts
    }.
evidence-unseen-damage = The master had to repeat a request { $count ->
        [one] once
       *[other] { $count } times
    }, although the analyzer saw no damage there.
evidence-all-garbled = { $count } of its replies were damaged, one after another, first { $when }. The other stations' replies are not hit in that way.
evidence-inputs-garbled = { $count } of its replies with inputs were damaged, one after another, first { $when }. Its diagnoses, which are the same in two devices of one type, are whole.
evidence-twin-missing = { $count ->
        [one] Address { $missing } never answers, so the second device may belong there
       *[other] The addresses { $missing } never answer, so the second device may belong to one of them
    }.
evidence-overruns = { $count } times the master gave up waiting, and a late reply ran into its next frame, first { $when }.
evidence-late-replies = { $count } times the reply came whole, but after the master had gone on, first { $when }.
evidence-very-late = The damage keeps coming the same number of frames after a request to it. That fits a reply that comes far too late.
evidence-slot = Master { $master } waits about { $bits } bit times.
evidence-watchdog = Slave { $station } has a watchdog of { $watchdog }, but waited { $pause } for its next request. It lost its parameters { $count ->
        [one] once
       *[other] { $count } times
    } in this way.
evidence-watchdog-tight = Slave { $station } has a watchdog of { $watchdog }, and waited up to { $pause } for its next request.
evidence-watchdog-untimed = { $number } slaves with a watchdog, the shortest of { $watchdog }, keep asking for their parameters and name no fault. The capture has no times to compare.
evidence-answers-as-master = The address refused { $count ->
        [one] a DP request
       *[other] { $count } DP requests
    }, first { $when }, and called itself a master in its reply.
evidence-not-polled = It sent { $count ->
        [one] slave
       *[other] slaves
    } { $slaves } no request after the one { $when }, although the bus went on.
evidence-serves-nobody = Slaves { $slaves } answer the GAP poll again and again, but get no other request.
evidence-silent-beyond-watchdog = The whole bus fell silent { $count ->
        [one] once, which first showed
       *[other] { $count } times, which first showed
    } { $when }. A slave then waited { $pause }, with a watchdog of { $watchdog }, which is ample for the usual cycle.
evidence-auto-clear = Master { $master } went into Clear right after that, as a controller does that stops when a slave fails.
evidence-after-token = After { $count } of the { $passes } tokens from master { $giver } to master { $successor }, the next frame was damaged. That happens when { $giver } sends the token again before { $successor } has begun.
evidence-newcomer = Frames collided { $count ->
        [one] once, { $when }
       *[other] { $count } times, first { $when }
    }. Master { $master } first showed itself after that, { $then }.

## What to do

step-repeater = If a repeater or a fibre link leads to them, check its supply.
step-group-supply = Check the supply that they share: its fuse and its power unit.
step-cable-before = Check the cable and the connectors between the last station that works and the first of them.
step-terminator-before = Look at the connector of the last station that works. Its terminator must be off, since it cuts off all stations behind it.
step-restore-end = Find out why station { $stations } loses its power or is unplugged, and fix that.
step-active-terminator = If it must be switched off at times, put an active terminator with its own supply at that end.
step-terminators = Check that the terminator is on at both ends of each segment, and nowhere else, and that both have power.
step-shield = Check that the shield is connected at every station, and that the cable keeps away from motor cables.
step-shield-here = Check the connectors, the shield and the earthing near the place where the analyzer is connected.
step-shield-there = Check the shield and the earthing there, and look for a drive or a motor cable close to the bus.
step-length = Check that the cable and its spurs are not too long for the baud rate.
step-common-stretch = Find the stretch of cable that these stations share, and check its connectors.
step-replace-interface = If both are in order, replace the device or its bus interface.
step-move-analyzer = Connect the analyzer at the far end of the cable, and capture again.
step-analyzer-lead = Keep the analyzer's lead short, connect its ground, and switch its own terminator off.
step-analyzer-settings = Check its baud rate. A logic analyzer needs at least four samples for each bit.
step-station-supply = Check that the station has power, and that it is steady.
step-station-connector = Check its bus connector: whether it sits firmly, and whether the wires in it are tight.
step-station-wiring = Check its bus connector, and that the wires A and B are not swapped.
step-station-rate = Check that it supports this baud rate.
step-station-application = If it is the right device, check that its DP interface is switched on and its program runs.
step-check-address = Check the address switches of the device.
step-set-address = Go to the device that should have address { $silent }, and set it to that address.
step-swap-addresses = Set each of the two devices to the address of the other.
step-power-cycle = Switch the device off and on after you change its address. Most read it only then.
step-address-of-missing = Check the address switches of the device that should be { $missing }.
step-find-twin = Look for a second device with address { $stations }, first among those that were added or replaced lately.
step-find-panel = Find the panel, programming device or controller that was set to address { $stations }, and give it a free address.
step-compare-type = Compare the device's order number with the project. A spare part that looks the same can be another type.
step-project-gsd = If the device is meant to be there, put its GSD file into the project.
step-capture-start = Capture a whole start-up of the slave, to see what the master sends it.
step-coupler-slot = If a DP/PA coupler leads to it, take the bus parameters from the coupler's manual.
step-longer-slot = Raise the slot time (Tsl) in the bus parameters of every master.
step-longer-slot-of = If you cannot, raise the slot time (Tsl) of master { $giver }.
step-links-in-project = Enter all repeaters, fibre links and radio links in the project, so that it allows for their delay.
step-longer-watchdog = Set the watchdog time to at least { $time }, or have the project work out the bus parameters anew.
step-shorter-cycle = If the outputs must switch off sooner than that, shorten the cycle with a higher baud rate.
step-mode-switch = Look at the controller's mode switch and its lamps.
step-project-loaded = Check that it has its project, and that its DP master is switched on.
step-read-buffer = Read the controller's diagnostic buffer for that time.
step-deactivated = Check whether the program deactivates { $slaves }, and whether a new project was loaded.
step-master-supply = Check the master's supply and its bus connector.
step-look-for-short = Look for a place where the cable can be crushed or shorted.
step-same-parameters = Load the same bus parameters into all masters: baud rate, slot time and highest address.
step-was-joined = Find out whether master { $master }, or its segment, was plugged in or reconnected while it ran. Connect it first, and switch it on afterwards.

## The one test that tells a cause from its alternatives

decider-group-lamps = Look at their power lamps while they are away. If all are lit, the fault is in the bus cable or the repeater; if not, in the supply.
decider-switch-off = See whether the terminator is on in the connector of station { $stations }. If it is not, the damage has another source.
decider-restore-first = Get { $away } running first. If the damage stops, a terminator there had no power.
decider-other-socket = Connect the analyzer at another place, with a short lead, and see whether the damage stays.
decider-remove-analyzer = Unplug the analyzer, and watch the controller. If its faults stop, the analyzer's lead was the disturbance.
decider-move-analyzer = Connect the analyzer at this station. If frames are damaged there, the line is at fault.
decider-capture-longer = Capture for longer. More damaged frames show whether they keep to one station.
decider-neighbours = See where these stations are on the cable. If they are not neighbours, check the terminators of the whole segment.
decider-unplug = Unplug the device that should have address { $stations }. If the address still answers, there is a second device.
decider-unplug-damaged = Take station { $stations } off the bus. If its address still answers, there is a second device; if other frames are damaged then, the line is at fault.
decider-unplug-panel = Unplug that master. If the slave then answers, both had the address; if not, the slave is missing too.
decider-unplug-silent = Unplug the device that should have address { $silent }. If { $unused } still answers, that is another device, and this one has failed.
decider-address-switch = Read the address switches on the device.
decider-name-plates = Compare the name plates of both devices with the project.
decider-double-slot = Double the slot time. If the trouble stops, it was too short.
decider-double-watchdog = Double the slave's watchdog time. If the trouble stops, it was too short.
decider-capture-times = Capture again with times, and compare the cycle time with the watchdog time.
decider-buffer-pause = Read the controller's diagnostic buffer. A stop or a restart at that time explains it.
decider-buffer-silence = Read the controller's diagnostic buffer. It shows a restart or a short circuit. If it shows nothing, only the analyzer was cut off.
decider-buffer-cut = Read the controller's diagnostic buffer. If only some slaves failed at that time, the cable or the repeater before those is at fault.
decider-unplug-late = Unplug station { $stations }. If the damage stops, it came from its late replies.
decider-master-lamps = Look at the controller. If it runs and shows a bus fault, its way to this part of the bus is broken.
decider-without-master = Take master { $giver } off the bus. If the damage stops, the two masters did not fit together.
decider-rejoin = Leave master { $master } connected, and capture again. If no frame is damaged then, the line is in order.
