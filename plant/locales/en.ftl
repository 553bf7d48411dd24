## The program

plant-web = The pages are at { $url }
plant-opcua = OPC UA is at { $url }
plant-password = The password of { $user } is { $password }
plant-first-password = Log in as { $user }. Until you change it, the password is in { $path }
plant-checked = The configuration has no mistake.
plant-needs-data = This user has no home folder. Name the data folder with --data.
plant-in-use = A pbscope-plant is running on { $path }. Stop it first, or name another folder with --data.
plant-newer = A later release has written { $path }. It is left as it is.
plant-bad-certificate = { $path } holds no usable certificate or private key, or the two do not belong together.
plant-quality =
    .good = Good
    .uncertain = Uncertain
    .waiting = No value yet
    .stopped = Not recorded
    .station_lost = No data from the station
    .device_failure = The device reports a bad value
    .server_lost = Capture server lost
    .misfit = Not in the station's data

## The configuration

config-file-version = This release reads version 1 only.
config-range = { $key } must be within { $range }.
config-too-long = { $key } may have at most { $most } characters.
config-twice = { $name } is there twice.
config-source = A bus needs server, simulate or a master with a port, and never both of the first two.
config-no-bus = There is no bus called { $name }.
config-needs-type = A tag with a place or a scale needs a type.
config-needs-address = The middle of the name must be the station's address, 0 to 126.
config-built-in = Every station has a tag called { $name } already.
config-bit = The type bit needs the key bit, and no other type takes it.
config-needs-gsd = Modules need the station's gsd.
config-no-gsd = { $name } is not among the GSD files. List its folder under gsd at the top of the file.
config-no-module = { $file } has no module “{ $name }”.
config-database = The database is a URL such as postgres://user:password@host/name or mariadb://…. Leave it out for SQLite.
config-broker = The broker is mqtt://HOST:PORT or, as ca_file needs, mqtts://HOST:PORT. Its login goes into user and password_file.
config-no-authority = No certificate of an authority is there to check the broker with. Name a PEM file with ca_file.

## The state of the parts, and the log

part-database = Database
part-spool = Spool
part-broker = MQTT broker
link-connecting = Connecting…
link-connected = Frames arrive from { $server }.
link-ended = The server has ended the data.
link-confirm = { $cause } If it is the right one, give it as the bus's fingerprint in the configuration.
history-no-answer = It cannot be reached, or does not answer.
history-newer = A later release has changed its tables.
history-full = It has reached its limit of { $limit }, so new rows are dropped.
history-damaged = A file of the spool is damaged. What stood before the damage is stored, and the file is kept as { $path }.
history-not-expired = Old rows could not be removed: { $cause }
log-started = pbscope-plant { $version } has started, with its data in { $path }
log-stopped = Stopped.
log-overridden = Tags or limits have been changed in the browser. They take the place of those in the file.
log-certificate = The SHA-256 of the web server's certificate is { $fingerprint }
log-works = { $part }: in order.
log-fails = { $part }: { $cause }
log-bus = { $bus }: { $news }
log-login = { $user } has logged in from { $from }.
log-wrong-login = A login as { $user } from { $from } has failed.
log-acknowledged = { $user } has acknowledged { $what }
log-user-added = { $user } has added the user { $what }
log-user-changed = { $user } has changed the user { $what }
log-user-removed = { $user } has removed the user { $what }
log-token-added = { $user } has added the token { $what }
log-token-removed = { $user } has removed the token { $what }
log-tag-defined = { $user } has defined the tag { $what }
log-tag-removed = { $user } has removed the definition of { $what }
log-limits = { $user } has set the limits to { $what }
log-disconnected = { $user } has disconnected { $what }

## Users and refusals

account-role =
    .guest = Guest
    .user = User
    .admin = Administrator
account-weak = A password has 10 to 256 characters.
account-old-wrong = The present password is wrong.
account-taken = The name { $name } is taken.
account-last-admin = One administrator must remain.
account-too-many = There can be at most { $most } users and tokens.
refusal-login = Log in, or send a token.
refusal-wrong = The name or the password is wrong.
refusal-too-often = There have been too many tries. Wait for a minute.
refusal-role = This needs the role { $role }.
refusal-forged = The request has not come from this service's own page. Load the page again.
refusal-unknown = { $name } is not known.
refusal-method = This address does not take that method.
refusal-slow = The request has taken too long.
refusal-database = The database cannot be read. { $cause }
refusal-time = “{ $text }” is not a time. Write it as 2026-03-01T08:00:00Z, or as -2h for two hours ago.
refusal-backwards = The start is later than the end.
refusal-too-many-rows = This time has more than { $most } rows. Choose a shorter one.
refusal-needs-type = { $name } needs a type. Only a tag that the service makes by itself goes without.
refusal-in-file = This tag stands in the configuration file, and can be removed only there.

## The pages

heading-address = Address
heading-client = Client
heading-cycle = Cycle [ms]
heading-definition = Definition
heading-description = Description
heading-name = Name
heading-password = Password
heading-quality = Quality
heading-role = Role
heading-since = Since
heading-state = State
heading-tag = Tag
heading-time = Time
heading-unit = Unit
heading-until = Held until (UTC)
heading-utc = Time (UTC)
heading-value = Value
page-buses = Buses
page-tags = Tags
page-definitions = Definitions
page-users = Users
page-limits = Limits
page-clients = Clients
page-log = Log
page-log-in = Log in
page-log-out = Log out
page-first-login = The first user is admin. The password is in the file first-password in the service's data folder.
page-offline = The service does not answer, so this page is out of date.
page-refused = That cannot be shown
page-healthy = { $count ->
        [one] The one station is in order
       *[other] All { $count } stations are in order
    }
page-faulty = { $count } { $count ->
        [one] station has
       *[other] stations have
    } a fault
page-no-stations = No station has been heard yet
page-no-buses = The configuration has no bus.
page-load = load { $load }
page-frames = { $count } { $count ->
        [one] frame
       *[other] frames
    }, { $damaged } damaged
page-open = { $count } { $count ->
        [one] finding is
       *[other] findings are
    } not acknowledged
page-service = Service
page-stored = { $kind }, { $count } { $count ->
        [one] row
       *[other] rows
    } written since the start
page-waiting = { $size } waiting for the database
page-dropped = { $count } { $count ->
        [one] row has
       *[other] rows have
    } been dropped since the start
page-opcua-clients = { $count } { $count ->
        [one] client
       *[other] clients
    }
page-stale = These are the states at the last frame.
page-times-from = The times within these sentences count from the connection to the bus, the latest at { $time }.
page-acknowledge-cause = Acknowledge all its findings
page-cause-acknowledged = Acknowledged
page-no-findings = Nothing has been found wrong.
page-earlier = no longer current
page-acknowledge = Acknowledge
page-acknowledged = Acknowledged by { $user }, { $time }
page-more = { $count } more { $count ->
        [one] is
       *[other] are
    } not shown.
page-search = Search
page-search-hint = Part of a name or a description
page-no-tags = No tag fits.
page-counters-hidden = A search also finds each station's state, cycle time and counters.
page-same-station = Tags of this station
page-from = From
page-to = To
page-show = Show
page-download = Download CSV
page-trend = Trend
page-unit-changed = At { $time } the unit changed from { $old } to { $new }. Each number is drawn in the unit of its time.
page-no-history = Nothing is stored for this time.
page-shaded = shaded: no valid value
page-edit = Edit
page-save = Save
page-saved = Saved.
page-remove = Remove
page-confirm-remove = Remove { $name }?
page-change-password = Change the password
page-old-password = Present password
page-new-password = New password
page-roles = Guests look. Users also acknowledge findings and set parameters. Administrators manage the service. The same logins serve for OPC UA.
page-add-user = Add a user
page-tokens = Tokens
page-tokens-help = A token lets a script, Matlab or Prometheus use the API.
page-add-token = Add a token
page-token-once = Copy it now, since it is shown only once:
page-add-tag = Add a tag
page-from-file = from the file
page-back-to-file = Use the file's
page-limits-changed = These limits have been changed here, and take the place of those in the configuration file.
page-confirm-limits = Put these limits in force? A shorter retention removes the older history at once.
page-browser = Browser
page-this-browser = this browser
page-disconnect = Disconnect

## The fields of the forms

setting-retention = Retention
    .help = Such as 90d, or forever. Older history is removed.
setting-spool_size = Size of the spool
    .help = So much may wait on the disk while the database is away.
setting-opcua_clients = OPC UA clients
    .help = Connections at one time.
setting-fastest_update = Fastest OPC UA update
    .help = A change makes the clients connect again.
setting-web_sessions = Browser sessions
    .help = Beyond so many, the idlest is logged out.
setting-name = Name
    .help = bus/address/tag, such as line1/3/level
setting-description = Description
    .help = Shown beside the tag.
setting-type = Type
    .help = None for a tag that the service makes by itself.
setting-direction = Direction
    .help = Usually input, from the slave.
setting-module = Module
    .help = Its number from 0, or its name. None for all the data.
setting-offset = Offset
    .help = The first byte, from 0.
setting-bit = Bit
    .help = 0 to 7, for the type bit.
setting-byte_order = Byte order
    .help = Usually big: the high byte first.
setting-scale = Scale
    .help = The raw value is multiplied by it.
setting-shift = Shift
    .help = It is added after the scale.
setting-unit = Unit
    .help = Such as bar.
setting-store = Store
    .help = At an interval, only changes, or changes with their duration (extend).
setting-every = Every
    .help = At most one row in this time, such as 1s.
setting-deadband = Deadband
    .help = A change up to this size is not stored.

## Devices: the master

master-standing =
    .listening = The master listens, to make sure that its address is free.
    .joining = The master waits to be given the token. If this lasts, it may be answering too slowly for the bus's slot time.
    .in_ring = The service's own master is in the token ring.
    .late = The token always comes too late to be used. target_rotation_bits must be that of the bus, and leave room for this master.
master-none = No bus has a master, so nothing is sent. A table [bus.master] in the configuration turns one on.
master-noise = Bytes arrive, but no frames, so the master sends nothing. Check the baud rate and the wires A and B.
master-not-polled = No master asks for address { $address }, so this one cannot join. The address must not be above the bus's highest station address.
master-taken = Address { $address } is in use on this bus, so the master sends nothing. Give it a free address, and start the service again.
master-port = The port { $port } cannot be used: { $cause }
master-crashed = The master has failed, and sends nothing. Start the service again.
scan-range = The addresses of a scan go from 0 to 126, the lower one first.
scan-progress = Scanning { $from } to { $to }: { $asked } of { $total } asked, { $found } found, { $unread } still to read.
scan-done = The scan of { $from } to { $to } has found { $found } { $found ->
        [one] slave
       *[other] slaves
    }.
config-master = A master needs port, baud and the bus's slot_bits. On a simulated bus it takes no port and no baud.
config-rate = The master needs one of the standard baud rates, such as 45450 or 93750.
config-object = block_object is the first 2 to 20 bytes of the block object in hex, such as "00 03 01 01". A mask has as many.
config-listen = Only a simulated bus takes listen, and only on loopback.
config-type-or-parameter = A tag has a type or a parameter, not both.
config-no-server = A tag with a type needs the frames of the bus { $name }, which has no server.
config-no-master = A tag of a parameter needs a master on the bus { $name }.
log-scan = { $user } has started a scan of { $what }
log-device-removed = { $user } has removed the model of { $what }
log-device-loaded = { $user } has loaded a file into the simulated device { $what }
log-requests-removed = { $user } has taken requests off the list: { $what }
refusal-too-large = The file has not arrived whole. It may have at most { $size }.

## Devices: what goes wrong

device-back = The device answers again.
device-silent = The device does not answer.
device-slow = The device has not answered a request within a minute.
device-no-sap = The device has no free SAP for a connection. Another tool may hold them all, or it is no PA device.
device-broken-off = The connection has been broken off. { $cause }
device-no-directory = The device gives no directory, so it is no PA device. { $cause }
device-directory = The device's directory is wrong, so its parameters are not used. { $cause }
device-no-master = It cannot be reached. { $cause }
device-not-yet = It has not been read since the service started.
device-unread = The device has not been read whole yet.
device-removed = An administrator has removed the device's model.
device-size = Its description has { $expected } bytes, but the device gives { $size }.
directory-empty = It lists no physical block.
directory-large = It lists more than { $blocks } blocks or { $indices } indices.
directory-place = The block at slot { $slot }, index { $index } is empty, or does not fit the addresses.
directory-overlap = The block at slot { $slot }, index { $index } overlaps another, or the directory.
directory-object = At slot { $slot }, index { $index } is not the block that it lists: { $found }
refused-absent = The device has no such parameter.
refused-mode = The device does not allow it in the block's present mode. TARGET_MODE may have to be manual or out of service.
refused-locked = The device is locked against writing. Look at WRITE_LOCKING and at its switch.
refused-value = The device does not take this value.
refused-for-now = This parameter is not valid just now.
refused-busy = The device is busy.
refused-read-only = The device lets this parameter only be read.

## Devices: values and writes

value-of = { $name }: { $cause }
value-range = It must be within { $range }.
value-step = It goes in steps of { $step }.
value-text = It may have { $most } characters, all from Latin-1.
value-password = Type the new password.
value-bytes = It is { $count } { $count ->
        [one] byte
       *[other] bytes
    } in hex.
value-time = It is a date that the device can hold, written as 2026-03-01 or 2026-03-01 08:30:00.
value-number = It must be a number such as 1250.5, with no mark between the thousands.
value-choice = It takes only { $choices }.
value-read-only = It can only be read.
write-stage =
    .requested = Requested
    .accepted = Accepted
    .refused = Refused
    .done = Done
    .failed = Failed
write-shape = The value is a number or a text for each of these that is to change: { $names }.
write-read-only = { $name } can only be read.
write-unread = { $name } has not been read yet, so it cannot be changed.
write-same = That is the present value.
write-overtaken = The value has changed since it was shown, so nothing is written. Look at it again.
write-other-device = Another device is at this address now, so nothing is written.
write-too-late = It has waited for ten minutes, so it is not sent.
write-other-unit = The device has another unit than the value is meant in, so nothing is written.
write-not-sent = Nothing has been written. { $cause }
write-crowded = At most { $most } writes can wait.
write-stopping = The service is stopping.
write-waiting = This request is still under way.
write-unknown = It is not known whether the value was written. It will not be sent again. { $cause }
write-restart = The service stopped while this was waiting. It may have been written, and will not be sent again.
write-not-read-back = The device has taken the value, but it could not be read back.
write-only = This parameter cannot be read back.
write-differs = It reads back as { $value }. The device may have rounded it or acted on it, or the PLC sets it in each cycle.
file-damaged = The file is damaged, or is no file of parameters: { $cause }
file-other = This is no file of parameters.
file-newer = A later release has written this file.
file-parameter = In the file, index { $index } of the block { $block } is missing, there twice, or wrong.
file-other-device = The file is of another kind of device: { $model }, with { $blocks }.
file-size = Not restored: its size is not the device's.
file-undescribed = Not restored: nothing describes it.
file-command = Not restored: it is a command, or a test.
file-calibration = Not restored: it is the calibration of one sensor.
file-not-simulated = The simulator has no block like { $block }.
file-real-bus = Only a device on a simulated bus can be loaded. Use restore for a real one.

## Devices: descriptions

eddl-in = { $file }: { $cause }
eddl-outside = { $name } is outside the folder of the descriptions.
eddl-missing = { $name } is not in the folder of the descriptions.
eddl-too-large = A description may have { $files } files with { $size } in all.
eddl-too-much = The description is too large, or too deeply nested.
eddl-comment = This comment is never closed.
eddl-string = This string is not closed on its line.
eddl-arguments = The macro { $name } needs another number of arguments, or its closing parenthesis.
eddl-directive = This #{ $name } is unknown, incomplete or out of place.
eddl-circle = The includes are nested too deeply. A file may be including itself.
eddl-endif = This condition has no #endif.
eddl-unexpected = “{ $what }” cannot be read here.
eddl-semicolon = { $what } has no semicolon.
eddl-brace = { $what } has no closing brace.
eddl-block = The key block must name one of its blocks: { $blocks }
eddl-empty = { $file } gives no parameter a place, by PARAMETERS or by a COMMAND. { $skipped }
skipped-item = { $what } is skipped.
skipped-access = { $what } is skipped, so its parameter can only be read.
skipped-place = { $what } is skipped, so its parameter shows as bytes.

## Devices: the profile

profile-choice =
    .substitute = use FSAFE_VALUE
    .last = keep the last good value
    .none = pass the bad value on, or let the actuator fail as built
    .count = count
    .reset = reset
    .preset = set to PRESET_TOT
    .balanced = both directions
    .positive = forward only
    .negative = backward only
    .hold = hold
    .off = off
    .on = on
    .locked = locked
    .open = unlocked
    .defaults = factory settings
    .restart = restart
    .address = address back to 126
    .profile = the profile's ident number
    .vendor = the vendor's ident number
profile-help =
    .ST_REV = Counts the changes to this block's settings.
    .TAG_DESC = Your own name for it.
    .TARGET_MODE = The mode that the block is asked to take.
    .MODE_BLK = The mode that the block is in.
    .OUT = The block's result, with its status.
    .PV_SCALE = The range of the process value that counts as 0 to 100 %.
    .OUT_SCALE = The range and the unit of OUT.
    .CHANNEL = The transducer's value that the block works with.
    .PV_FTIME = The time constant of the filter.
    .FSAFE_TYPE = What the block does on a fault.
    .FSAFE_VALUE = The substitute on a fault.
    .FSAFE_TIME = How long a fault lasts before the block acts on it.
    .ALARM_HYS = How far the value must come back for an alarm to end.
    .HI_HI_LIM = The upper limit for an alarm.
    .HI_LIM = The upper limit for a warning.
    .LO_LIM = The lower limit for a warning.
    .LO_LO_LIM = The lower limit for an alarm.
    .SIMULATE = A test value that takes the place of the measured one.
    .WRITE_LOCKING = Locks the device's other settings.
    .FACTORY_RESET = Resets or restarts the device at once.
    .IDENT_NUMBER_SELECTOR = The ident number that the PLC must expect. A change can end the data exchange.
    .SP = The setpoint, with its status.
    .READBACK = The actual position.
    .TOTAL = The sum so far.
    .SET_TOT = Lets the totalizer count, or sets its sum.
    .PRESET_TOT = The sum that SET_TOT can set.
    .CAL_POINT_HI = Writing it may calibrate the sensor to what it measures just then.
    .CAL_POINT_LO = Writing it may calibrate the sensor to what it measures just then.
    .PRIMARY_VALUE = The measured value, with its status.

## Devices: the pages

heading-default = Default
heading-in-file = In the file
heading-index = Index
heading-meaning = Meaning
heading-model = Model
heading-new = New
heading-old = Old
heading-parameter = Parameter
heading-present = In the device
heading-read = Read
heading-serial = Serial number
heading-user = User
page-devices = Devices
page-device = Station { $address }
page-master = master at address { $address }
page-scan = Scan
page-not-scanned = A scan finds the devices.
page-no-devices = No slave has answered.
page-device-current = Up to date
page-device-reading = Being read
page-device-stale = Last known values.
page-refresh = Read again
page-forget = Remove the model
page-confirm-forget = Remove what is known of { $name }? The device itself is not changed.
page-file = A file of parameters
page-save-file = Save to a file
page-compare = Compare
page-restore = Restore…
page-load-file = Load into the simulation
page-confirm-load = Make the simulated device like the one in this file?
page-no-differences = The settings are the same as in the file.
page-compared-stale = The device is away, so these are its last known values.
page-writable = Can be changed
page-undescribed = Without a description
page-described = The vendor's parameters are from { $file }. Skipped in it: { $count }
page-place = slot { $slot }, index { $index }
page-read-only = This parameter can only be read.
page-bytes-only = No description fits these bytes, so they cannot be changed here.
page-guest-cannot-write = A guest cannot change parameters.
page-change = Change…
page-write-warning = The device acts on this at once, and so may the process.
page-write = Write to the device
page-cancel = Cancel
page-close = Close
page-requests = Requests
page-clear-requests = Clear the list
page-no-writes = Nothing has been written yet.
page-audit = Audit log
page-audit-help = The latest { $count } writes. The database keeps all of them, in the table writes.
setting-parameter = Parameter
    .help = In place of a type: block/name, or block/name/part.
