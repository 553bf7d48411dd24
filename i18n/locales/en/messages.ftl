### Errors and notices.

## Causes that the system reports

io-not-found = there is no such file or folder
io-denied = permission denied
io-full = the disk is full
io-too-large = the file has reached the largest size that the system allows
io-folder = it is a folder
io-shrunk = the file has shrunk since it was opened
io-address-in-use = another program uses this port

## Files

error-read = Cannot read { $path }: { $cause }.
error-write = Cannot write { $path }: { $cause }.
error-not-a-file = { $path } is a folder or a device, not a recording.
error-not-a-recording = { $path } is not a recording: neither an .rcd nor a .bin of frame records.
error-too-large = { $path } is larger than the limit of { $limit } bytes for such a file.
error-xml = { $path }, line { $line }: broken XML ({ $detail }).
error-too-deep = { $path }, line { $line }: elements are nested more than { $limit } deep.
error-missing-data = The frames of { $path } are in { $name }, which is not in the same folder. Copy both files together.
error-at-line = { $path }, line { $line }: { $cause }
error-encoding = this is not UTF-8 text. Save the file as UTF-8.
notice-encoding = Line { $line } of the .rcd is in an encoding that the file does not name, so some letters are missing. Save it as UTF-8.
error-bad-baud = “{ $text }” is not a baud rate from 1200 to 100M. Write it as 9600, 187.5k or 1.5M.
error-bad-endpoint = “{ $text }” is not a server. Write HOST or HOST:PORT, with a port up to 65535.
notice-cut-short = The last record, at byte { $at }, is cut short and was left out.
notice-empty = { $count } empty { $count ->
        [one] record was
       *[other] records were
    } passed over, the first at byte { $at }.
notice-frame-count = The .rcd states { $stated } frames, but the .bin holds { $found }. All of those are shown.
notice-newer-format = A newer pbscope wrote this recording (format { $version }). Parts of its description may not show.
notice-excerpt = This recording holds only chosen frames of a longer one, so states, counters and times may not be those of the bus.
notice-no-times = The source has no times, so no timing is shown.
notice-estimated = The times are estimates, as from a serial adapter or a log, and can be off by 16 ms or more. Means are sound, single times are not, and reply times are left out.
notice-capture-filter = Frames were left out: the capture kept only those that match “{ $filter }”. States, counters and times may not be those of the bus.
notice-trigger = The capture kept only the frames around its trigger: { $trigger }.
notice-dropped = { $count } { $count ->
        [one] frame was
       *[other] frames were
    } dropped because the network or the disk did not keep up. The filter capture.lost_before finds the places.
trigger-once = { $condition }, once, with { $before } frames before and { $after } after
trigger-each-time = { $condition }, each time, with { $before } frames before and { $after } after
notice-odd-data = The start of { $path } does not look like frame records. It may be another file of that name.
notice-renamed = { $stated } is missing, so the frames are taken from { $found }.
notice-unreadable = The value “{ $text }” of { $name } in the .rcd cannot be read and is ignored.
notice-empty-sd2 = { $count } SD2 { $count ->
        [one] frame has
       *[other] frames have
    } no data, first frame { $first }. That is outside the standard, but masters accept it.

## Filter expressions

filter-suggestion = { $cause } Did you mean { $name }?
filter-unknown-field = There is no field “{ $text }”.
filter-bad-name = “{ $text }” is not a value of this field.
filter-bad-number = “{ $text }” is not a whole number such as 26 or 0x1A.
filter-bad-address = “{ $text }” is neither an address nor a station's name.
filter-shared-name = Several stations are named “{ $text }”. Use the address.
filter-bad-time = “{ $text }” is not a time such as 1.5s, 20ms or 300bit.
filter-no-baud = Without a baud rate “{ $text }” cannot be compared. Set the rate, or write bit times such as 300bit.
filter-no-times = This recording has no times to compare “{ $text }” with.
filter-no-bit-times = This recording does not count in bit times. Write a time such as 20ms in place of “{ $text }”.
filter-bad-bytes = “{ $text }” is not bytes such as 82:3d.
filter-backwards = This range runs backwards.
filter-misfit = { $operator } does not work on { $field }.
filter-unclosed = This bracket is never closed.
filter-wants-field = A field belongs here, such as kind or addr.
filter-wants-value = A value belongs here.
filter-wants-operator = A comparison, && or || belongs before this.
filter-wants-bracket = A closing square bracket belongs here.
filter-wants-set = A set is written as: in {"{"}3, 10..19{"}"}.
filter-too-long = A filter may have at most { $limit } bytes.
filter-too-deep = A filter may be nested at most { $limit } deep.

## The client

net-unknown-host = The name in { $server } is not known on this network. Check its spelling.
net-refused = { $server } refused the connection. Check the port, and that the capture server runs.
net-unreachable = { $server } could not be reached within { $time }. Check the address, the cable and the firewall.
net-silent = { $server } took the connection but did not answer within { $time }. It hangs, or it is no capture server.
net-cut = The connection to { $server } was cut.
net-turned-away = { $server } hung up at once. It has too many clients, or it is no capture server.
net-ended = { $server } closed the connection.
net-violation = The connection to { $server } was closed: { $cause }.
net-failed = The connection to { $server } failed: { $cause }.
net-told = { $server } closed the connection: { $cause }.
net-dead = Nothing has come from { $server } for { $time }: the network is broken, or the server hangs.
net-unconfirmed = { $server } shows a certificate that you have not confirmed yet. Its fingerprint is { $fingerprint }
net-other-certificate = { $server } shows another certificate than the one that you confirmed. Either the server was set up anew, or somebody is posing as it. The new fingerprint is { $fingerprint }
net-no-tls = { $server } did not take an encrypted connection. With an access key or a confirmed certificate, no other kind is made.
net-cannot-select = { $server } speaks only protocol 1.0, which takes no capture filter or trigger from a client. Capture everything, and filter afterwards.
net-no-recordings = { $server } keeps no recordings. A pbscope server does when it is started with --record.
net-not-listed = { $server } has no recording named { $name }. Its ring may have moved on.
net-cancelled = Stopped. The next download of the same recording to the same folder goes on from here.
net-interrupted = { $cause } Trying to connect again…
net-resumed = Connected again. The gap is marked in the recording.
net-dropped = Frames came faster than they were taken, and { $count } { $count ->
        [one] was
       *[other] were
    } dropped. The gap is marked in the recording.
net-armed = Waiting for the trigger. Frames seen so far: { $count }.
net-baud-kept = The server did not take the baud rate { $baud } and keeps its own.
net-record-cut = The server ended the data in the middle of a frame, which was left out.
net-quiet = No frame has come for { $time }: the bus is silent, or the server hangs. Still listening.
net-frames-kept = { $count } { $count ->
        [one] frame was
       *[other] frames were
    } received and kept.
violation-not-xml = it sent “{ $text }”, which is not the capture protocol
violation-unexpected = it sent { $text } where that does not belong
violation-bad-value = it sent the bad value { $text }
violation-wrong-answer = it answered with other settings than were asked
violation-base64 = it sent frames that are not Base64
violation-too-long = it sent a tag longer than { $limit } bytes
violation-version = it speaks protocol version { $theirs }, and this program speaks { $ours }

## The server's log

server-connected = connected
server-left = left
server-too-many = turned away: { $limit } clients are connected
server-silent = dropped: no greeting within { $seconds } s
server-dropped = dropped: { $cause }
server-crowded = turned away: too many connections have yet to introduce themselves
server-dead = dropped: no sign of life for { $seconds } s
server-no-tls = turned away: it did not use TLS. A pbscope client tries again by itself; a protocol 1.0 client needs --insecure
server-closed = closed: { $cause }
server-left-because = left: { $cause }
server-cut = vanished: the connection was cut without a goodbye
server-stalled = dropped: it took no data for { $seconds } s
server-too-slow = too slow; frames dropped for it: { $count }
server-started = pbscope { $version } is listening on { $address }.
server-stopped = Stopped in good order.
server-recording = Recording into { $path }.
server-fingerprint = Clients confirm this fingerprint once: { $fingerprint }
server-key-file = Clients need the access key in { $path }
server-insecure = With --insecure, anyone who can reach this address can read the bus and its recordings.
server-selection-unused = Without --record, the filter and the trigger act only for clients that switch them on.
server-log-flood = Too many connections: further ones are not logged for a minute.

## Scenarios

scenario-version = the scenario has version { $version }; this program reads version 1.
scenario-no-master = a bus needs at least one [[master]].
scenario-range = { $key } is { $value }, but must be from { $min } to { $max }.
scenario-duplicate = address { $address } is taken already.
scenario-unknown-master = there is no master at address { $address }.
scenario-unknown-slave = there is no slave at address { $address }.
scenario-unknown-station = there is no station at address { $address }.
scenario-too-long = { $key } takes { $bytes } bytes, but there is room for { $room }.
scenario-config = the configuration is empty, or ends within an identifier.
scenario-not-here = this fault takes no “{ $key }”.
scenario-needs = this fault needs { $key }.
scenario-every = “every” must be at least 1 ms, and longer than “duration”.
scenario-missing = the key “{ $key }” is missing.
scenario-unknown-module = the GSD file has no module “{ $name }”.
scenario-not-one-gsd = { $path } is not one GSD file.
scenario-not-class-1 = master { $address } is of class 2, and exchanges no cyclic data.
scenario-only-class = only a master of class { $class } has “{ $key }”.
scenario-physical = a PA device needs exactly one physical block.
scenario-block-inputs = a PA device takes its inputs from its blocks, not from signals.
scenario-unit = the unit “{ $unit }” is not known.
scenario-overlap = the block at slot { $slot }, index { $index } overlaps another one or the directory.
scenario-block-config = a PA device needs a function block, and the identifiers of its function blocks in their order.
scenario-no-ms1 = slave { $address } needs MS1 to raise an alarm.

## The command line

cli-error = error: { $text }
cli-notice = notice: { $text }
cli-no-baud = The baud rate is unknown, so times are in bit times. Give it with --baud.
cli-replay-needs-baud = The recording has no baud rate to replay it at. Give --baud, or --speed max.
cli-interrupted = Stopped after { $count } { $count ->
        [one] frame
       *[other] frames
    }; the result covers only those.
cli-interrupted-kept = Stopped; { $path } stays as it was.
cli-output = Cannot write the output: { $cause }.
cli-written = { $count } { $count ->
        [one] frame
       *[other] frames
    } written to { $path }.
cli-capturing = Capturing from { $server } at { $baud }. Ctrl-C stops.
cli-capturing-no-rate = Capturing from { $server }. Ctrl-C stops.
cli-armed = Waiting for the trigger.
cli-triggered = The trigger fired at { $time }.
cli-unusable = { $place }: { $cause }
cli-advice = { $cause }{"\u000A"}{ $advice }
cli-confirm = { $cause }{"\u000A"}Is that the fingerprint in the server's log? [y/N]
cli-give-fingerprint = If the server's log shows the same, pass it once with --fingerprint.
cli-give-key = The server's log names the file that holds the key. Give a copy with --key-file, or put the key into the variable PBSCOPE_KEY.
cli-forget = If the server no longer uses TLS, delete its entry in { $path }.
cli-one-name = An .rcd file holds one recording. For several, give a folder with -o.
cli-all-here = Every recording of the server is here already.
cli-needs-source = Say what to serve: --serial PORT, --simulate SCENARIO or --replay FILE.
cli-needs-trigger = --before, --after, --rearm and --once need a --trigger.
cli-needs-state = There is no home folder to keep the certificate in. Name a folder with --state.
cli-ring-needs-record = The ring's limits need --record FOLDER.
config-version = the file has version { $version }; this program reads version 1.
config-unknown = there is no key “{ $key }”. The keys are: { $keys }.
config-switch = { $key } must be true or false.
config-value = { $key } must be a text in quotes, or a number.
cli-fewer = The server ended the data before the { $count } frames that were asked for.
cli-nothing-captured = No frame was received, so { $path } was not written.
cli-old-aside = The capture failed, so the recording that it replaces is kept as { $path }.
cli-kept-in = The frames so far are in { $path }.
cli-bus-silent = No master sends any more, so the simulation ends early.
cli-listening = Listening on { $address }
cli-cannot-listen = Cannot listen on { $address }: { $cause }.
cli-progress-frames = frames
cli-filter = In the filter: { $cause }{ $picture }

## The field reference

reference-title = Fields
reference-intro = Every field that a filter can name. This page is the output of `pbscope-cli fields`.
reference-frame = The frame as a whole
reference-columns = Field | Shown as | Type | Meaning
reference-group = group
reference-flag = flag
reference-address = address
reference-bytes = bytes
reference-text = text
reference-time = time
reference-name = name
reference-number = number
reference-repeats = { $type }, repeats
