### Capturing a real bus: adapters, filters and triggers, rings, and what protects a server.

## What an adapter hears

bus-fine = Frames are arriving.
bus-silent = Nothing arrives at the adapter. Check that the master runs, and that A and B are connected.
bus-noise = Only noise arrives. Check the baud rate (or let it be found), try swapping A and B, and check that the adapter is RS-485 and fast enough.
bus-searching = Looking for the baud rate…
bus-no-rate-fits = Only noise arrives, at every baud rate that the adapter can do. Try swapping A and B, and check that the adapter is RS-485 and fast enough for the bus. The search goes on.
bus-unplugged = The adapter is unplugged or cannot be used ({ $cause }). The capture goes on when it is back.
bus-rate = The bus runs at { $baud }.

## Serial ports

serial-busy = Another program uses { $port }. Stop it, or connect to it if it is a capture server.
serial-not-a-port = { $port } is not a serial port.
serial-no-parity = { $port } cannot run with 8 data bits and even parity, which PROFIBUS needs.
serial-rate = { $port } cannot run at { $baud }. This bus needs another adapter.
serial-denied = You may not open { $port }. On Linux, join the group dialout and log in again.
serial-missing = There is no port { $port }. This computer has { $ports }.
serial-missing-none = There is no port { $port }, and no other serial port. Is the adapter plugged in?
serial-failed = Cannot open { $port }: { $cause }.
serial-none = No serial port was found. Is the adapter plugged in?

## A capture's filter and trigger

selection-filter = In the capture filter: { $cause }
selection-trigger = In the trigger: { $cause } A trigger is a filter expression, or one of these events: { $events }.
selection-empty-trigger = The trigger needs a filter expression, or one of these events: { $events }.
selection-too-long = A capture's filter or trigger may have at most { $limit } bytes.
selection-too-many = A trigger keeps at most { $limit } frames from before it.

## Rings

ring-bad-name = “{ $name }” cannot name a ring. Use up to 100 letters, digits, spaces, hyphens and underscores, and start with a letter or digit.
ring-file-too-small = A file of the ring must be allowed at least { $size }.
ring-too-small = The ring must hold two files, so it needs at least { $size }.
ring-taken = Another program is recording into { $path } under the same name.
ring-failed = { $cause } The recording is paused, and goes on as soon as it can.
ring-resumed = The recording goes on. Frames that could not be written: { $count }.
ring-made-room = The disk is full, so the oldest recording, { $name }, is deleted early.
ring-aged = { $name } has reached its age and is deleted.
ring-too-slow = The disk did not keep up. Frames that were not recorded: { $count }.
ring-source-failed = The recording has ended, since its source failed: { $cause }.
ring-trigger-spent = The trigger has fired and is not re-armed, so nothing more is recorded.

## Certificates and keys

secure-bad-fingerprint = A fingerprint has 64 hex digits, as the server's log shows it.
secure-bad-key = An access key is one line of { $min } to { $max } characters.
secure-bad-identity = The certificate and its private key cannot be used ({ $detail }).
secure-known-damaged = { $path }, line { $line }, cannot be read. Mend it, or delete the file and confirm the servers again.
secure-known-newer = A newer pbscope wrote { $path }.

## Why a connection was closed

reason-done = its work is done
reason-shutdown = the server is stopping
reason-too-many = the server has ten clients already
reason-needs-tls = the server takes only encrypted connections
reason-needs-key = the server needs its access key
reason-wrong-key = the access key is wrong
reason-timeout = the other side was silent for too long
reason-violation = the protocol was broken ({ $detail })
reason-selection = the filter or the trigger cannot be used ({ $detail })
reason-not-listed = the server has not listed that recording, or no longer has it
reason-source = the server cannot read its frames ({ $detail })
reason-other = { $detail }

## A server's recordings

stored-none = The server has no recording yet.
stored-problem = The server cannot record at the moment: { $cause }
stored-end = End
stored-size = Size
stored-growing = still recording
