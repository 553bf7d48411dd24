### The window.

## Menus and tools

menu-file = File
menu-edit = Edit
menu-capture = Capture
menu-simulate = Simulate
menu-filter = Filter
menu-go = Go
menu-view = View
menu-analyse = Analyse
menu-help = Help
menu-export = Export a table as CSV
menu-recent-filters = Recent filters
menu-forget-filter = Delete a named filter
menu-next-loss = Next drop-out of
menu-columns = Columns
menu-time = Time
menu-numbers = Numbers
action-open = Open…
action-save = Save
action-save-as = Save as…
action-close = Close recording
action-quit = Quit
action-connect = Connect to a server or an adapter…
action-demo = Start the demo
action-start = Start a new capture
action-stop = Stop the capture
action-disconnect = Disconnect
action-follow = Follow new frames
action-save-shown = Save the shown frames…
action-save-selected = Save the selected frames…
action-export = Export frames…
action-paste = Open the text on the clipboard
action-origin = How this file was read…
action-settings = Settings…
action-select-all = Select all
action-copy-rows = Copy rows
action-copy-bytes = Copy bytes
action-bookmark = Set or remove a bookmark
action-comment = Comment…
action-time-reference = Set or remove the time reference
action-name-station = Name the station…
action-filter = Type a filter
action-filter-dialog = Choose frames…
action-limit = Limit the table to this range
action-clear-filter = Show all frames
action-match-any = One named filter is enough to pass
action-name-filter = Name this filter…
action-filter-by = Filter: { $term }
action-filter-and = Add to the filter: { $term }
action-filter-out = Hide: { $term }
action-find = Find…
action-find-next = Find next
action-find-previous = Find previous
action-next-problem = Next problem
action-previous-problem = Previous problem
action-next-trigger = Next trigger
action-next-bookmark = Next bookmark
action-previous-bookmark = Previous bookmark
action-go-to-frame = Frame number…
action-go-to-time = Time…
action-counterpart = Go to the request or reply
action-reset-layout = Reset panels and columns
action-whole = Show the whole recording
action-zoom-in = Larger
action-zoom-out = Smaller
action-zoom-reset = Normal size
action-plot-value = Plot this value
action-statistics = Show or hide the statistics
action-filter-help = Filters and fields
action-about = About pbscope
tool-open = Open
tool-connect = Connect
tool-start = ● Start
tool-stop = ■ Stop

## The start view

start-subtitle = An open PROFIBUS analyzer
start-open = Open
start-open-help = A recording, a logic analyzer's capture, a serial dump, a hex log or pcap. You can also drop it here, or paste frames as text.
start-connect = Connect
start-connect-help = Capture live, from a server beside the bus or from an adapter on this computer.
start-demo = Demo
start-demo-help = A simulated bottling line with a few faults. It needs no hardware.
start-bench = Workbench
start-bench-help = Build a bus, predict its cycle time, break it, and watch it in the analyzer.
start-examples = Simulated examples
start-recent = Recent files

## The status bar

status-idle = No recording is open
status-connecting = Connecting to { $server }…
status-connected = ■ Connected to { $server }
status-capturing = ● Capturing from { $server }
status-reconnecting = ✖ Connecting to { $server } again…
status-dropped = { $count } dropped
status-downloading = Downloading
status-demo = the demo
status-no-baud = baud rate unknown
status-frames = { $count } { $count ->
        [one] frame
       *[other] frames
    }
status-damaged = { $count } damaged
status-gaps = { $count } { $count ->
        [one] gap
       *[other] gaps
    }
status-reading = Reading
status-paused = Stopped at
status-resume = Read the rest
status-notices = { $count } { $count ->
        [one] notice
       *[other] notices
    }
status-reference = time counts from frame { $no }
status-shown = { $count } shown
status-filtering = Filtering
status-searching = Searching
hint-nothing = No frame found
hint-wrapped = Went on from the other end
hint-no-counterpart = This frame has no request or reply
hint-no-bookmarks = There are no bookmarks
hint-copied = { $count } { $count ->
        [one] frame
       *[other] frames
    } copied
hint-copied-first = Only the first { $count } frames were copied
hint-saved = Saved to { $path }
status-saving = Saving

## Panels

panel-frames = Frames
panel-recording = Recording
panel-bookmarks = Bookmarks
panel-stations = Stations
panel-live-list = Live list
panel-bytes = Bytes
panel-details = Details
panel-statistics = Statistics
panel-timeline = Timeline
panel-divider = Divider between panels
panel-hide = Hide the panel
panel-float = Move to its own window
recording-file = File
recording-unsaved = Unsaved capture
recording-server = Server
recording-rate-change = New rate at
recording-start = Start
recording-trigger-help = Click to go to the frame that fired it.
column-station = Station
table-empty = No frames
column-control = FC
table-none-shown = No frame passes the filter
table-hidden = (not in the filter)
table-delta-help = The time since the row above
table-move-left = Move left
table-move-right = Move right
table-width = Column width
table-scrollbar = Position in the recording
details-none = Select a frame to have it explained.
hex-none = No frame selected
hex-title = Frame { $no }, { $count } { $count ->
        [one] byte
       *[other] bytes
    }
hex-byte = Byte { $at }: { $hex }

bookmarks-none = Select a frame and set a bookmark in the Edit menu.
bookmarks-remove = Remove the bookmark
bookmarks-edit = Edit the comment
stations-none = No station has been heard
stations-absent = not heard
stations-lost = lost { $count }×
stations-lost-help = Go to the next drop-out
stations-losses = Drop-outs at frame
stations-diagnosis = Last diagnosis
stations-diagnosis-help = Go to the diagnosis that says so
stations-frames = Its frames
stations-plot = Plot its timing
stations-name = Name…
timeline-range = { $from } to { $to }
timeline-slice = { $time }: load { $load }, damaged { $damaged }, retries { $retries }
timeline-slice-no-load = { $time }: damaged { $damaged }, retries { $retries }
timeline-drop-outs = Drop-outs
timeline-help = Click to jump. Drag to zoom, with Shift to limit the table too.
time-relative = Since the start or the reference
time-absolute = Date and time of day
time-difference = Since the frame before it on the bus
time-seconds = In seconds
time-bit-times = In bit times
numbers-usual = Addresses decimal, data hex
numbers-decimal = All decimal
numbers-hex = All hex

## Filtering and finding

search-filter = Filter expression
search-filter-hint = Filter, such as: kind == slave_diag && addr == 26
search-apply = Apply
search-named = Named ▾
search-dialog = Choose…
search-active = Filtered by
search-and = and
search-or = or
search-use = Use { $name }
search-find = What to find
search-find-hint = Find, such as: diag.cfg_fault
search-bytes-hint = Find, such as: 82 3D
search-expression = Find an expression
search-bytes = Find bytes
search-previous = ↑ Previous
search-next = ↓ Next
search-field = Look for a field
search-examples = Click an example or a field to filter by it.
search-close = Close the find bar
named-no-routine = Hide tokens and GAP polls
named-no-cyclic = Hide cyclic data
named-problems = Problems only
named-start-ups = Start-ups
named-changed = Changed data only
choose-title = Choose the frames to show
choose-help = A frame shows if its format, service, source and destination are all ticked. Outlined addresses occur in this recording.
choose-formats = Formats
choose-services = Services
choose-other = Other protocols
choose-tokens = Tokens
choose-damaged = Damaged frames
choose-broadcasts = Broadcasts
choose-all = All
choose-none = None
choose-invert = Invert
choose-everything = Every frame shows. The expression appears here.
choose-reset = Tick everything
choose-apply = Show these frames

## Statistics

page-timing = Cycle times
page-counters = Counters
page-traffic = Traffic
page-plots = Time plots
page-ring = Token ring
page-values = Process values
plot-export = Export CSV…
plot-go = Go to this frame
plot-zoomed = Only { $range }, as zoomed on the timeline.
plot-what = Plot
plot-cycle = Cycle time of { $station }
plot-rotation = Token rotation of { $station }
plot-reply = Reply time of { $station }
plot-over-time = Plot over time
plot-histogram = Histogram
plot-longer = The histogram leaves out the { $count ->
        [one] longest time
       *[other] { $count } longest times
    }.
plot-nothing = No cycle, rotation or reply time has been measured.
plot-no-load = The bus load needs the baud rate and the times of the frames.
plot-mean-load = Mean of the recording
plot-ring = The logical ring
plot-ring-order = The token goes { $order }. Each master shows its mean rotation time.
plot-ring-outside = Outside the ring: { $station } ({ $state })
plot-no-masters = No master is in the ring.
plot-no-data = No slave has exchanged data.
plot-no-value = The data has no such value here. Check the direction, the byte and the type.
plot-value = Value
plot-offset = Byte
plot-type = Type
plot-bit = bit
plot-bit-number = bit number
plot-u8 = 8-bit unsigned
plot-i8 = 8-bit signed
plot-u16 = 16-bit unsigned
plot-i16 = 16-bit signed
plot-u32 = 32-bit unsigned
plot-i32 = 32-bit signed
plot-f32 = 32-bit float
plot-little-endian = Low byte first

## Settings

settings-title = Settings
settings-language = Language
settings-language-en = English
settings-language-cs = Čeština
settings-system = As the system
settings-theme = Colours
settings-light = Light
settings-dark = Dark
settings-zoom = Zoom
settings-working-folder = Working folder
settings-working-folder-help = A live capture lies here until it is saved.
settings-browse = Browse…
settings-frame-limit = Frames in a capture
settings-break = Network break
settings-reconnect = Connect again, and go on with the capture
settings-start-view = Start view
settings-start-view-on = Show it while nothing is open
settings-servers = Saved servers
settings-server-address = Host:port
settings-add-server = Add a server
settings-remove = Remove

## Messages

message-filter-off = The filter does not fit this recording, and was taken off. { $cause }
message-own-file = { $path } belongs to the open recording. Choose another name.
message-still-reading = The recording is still being read, so frames would be missing. Wait for that, or cancel it in the status bar.

message-both = { $first } { $second }
message-dismiss = Dismiss
message-dropped = Frames came faster than the network or the disk took them, and some were dropped. They are counted, and each gap is marked.
message-leftover = A capture from { $time } ({ $size } kB) was never saved.
message-recover = Open it
message-delete = Delete it…
message-no-demo = The demo's server cannot start: { $cause }.
message-saved = { $count } { $count ->
        [one] frame
       *[other] frames
    } saved to { $path }.
message-saved-so-far = The first { $count } frames are saved to { $path }. Later ones are not.
message-still-saving = A recording is still being saved. Wait for that, or cancel it in the status bar.
message-file-grown = Another program is adding to { $path }. Its new frames are shown too.
message-file-shrunk = Another program has cut { $path } short, so some of these frames can no longer be read. Open it again.
message-file-gone = { $path } has been removed or replaced. Its frames can still be read: to keep them, use “Save as” before you close it.
message-settings-aside = The settings cannot be read ({ $cause }), so the defaults apply. The file is kept as { $path }.
message-settings-newer = a newer pbscope wrote them

## Dialogs

dialog-cancel = Cancel
dialog-ok = OK
dialog-close = Close
question-capture = Save the capture?
question-capture-text = This capture has not been saved. Without saving, its frames are deleted.
question-changes = Save the changes?
question-changes-text = Names, bookmarks or the baud rate have changed. The frames are safe either way.
question-scenario = Save the scenario?
question-scenario-text = The bus on the workbench has changed since it was saved.
question-changed-outside = Another program has changed { $path } since it was opened here. Saving discards those changes.
question-save = Save…
question-discard = Don't save
question-replace = Replace the files?
question-replace-text = Saving replaces { $files }.
question-replace-yes = Replace
question-delete = Delete the capture?
question-delete-text = Its frames are nowhere else, and cannot be brought back.
question-delete-yes = Delete
question-about-text = pbscope { $version }, an open PROFIBUS analyzer. It only listens, and never transmits on a bus. Licence: MIT or Apache-2.0.
prompt-frame-title = Go to a frame
prompt-frame = Frame number, 1 to { $count }
prompt-time-title = Go to a time
prompt-time = Since the start or the time reference, such as 1.5 or 250 ms, or by the clock, such as 14:03:20
prompt-bit-time = Bit times since the start or the time reference
prompt-comment-title = Bookmark
prompt-comment = Comment on frame { $no }
prompt-station-title = Name a station
prompt-station = Name of station { $address }
prompt-filter-title = Name the filter
prompt-filter = The name to list it under
prompt-mistake = “{ $text }” does not fit here.
chooser-open = Open a capture
chooser-save = Save as
chooser-open-yes = Open file
chooser-save-yes = Save file
chooser-folder-yes = Use this folder
chooser-all-files = All files
chooser-up = ↑ Up
chooser-name = Name or path
chooser-waiting = Choose the file in the system's dialog. If none has appeared, use the built-in one.
chooser-built-in = Use the built-in dialog
connection-title = Capture a bus
connection-choose = Choose one
connection-host = Host
connection-port = Port
connection-endless = Until stopped
connection-limited = At most
connection-settings = The server's settings
connection-unread = They stay as they are, unless you read and change them.
connection-waiting = Connecting…
connection-filter = Apply the server's filter
connection-trigger = Wait for the server's trigger
connection-reset-time = Restart the time base
connection-read = Read settings
connection-apply = Apply settings
connection-start = Start capture
connection-page-source = Source
connection-page-filter = Filter
connection-page-stored = Server's recordings
connection-server = A capture server
connection-adapter = An adapter on this computer
connection-serial-port = Serial port
connection-ports = Ports ▾
connection-no-port = Choose the adapter's serial port.
connection-auto = Find it
connection-adapter-help = pbscope only listens. Keep the stub to the bus short, and switch the adapter's termination off. A USB adapter hides the gaps between frames, so times are estimates.
connection-filter-help = Frames that do not match are never recorded, so statistics no longer describe the whole bus. To only hide frames, use the filter above the table instead.
connection-filter-hint = Empty: every frame is kept
connection-one-station = One station
connection-no-routine = No tokens or GAP polls
connection-no-cyclic = No cyclic data
connection-table-filter = The table's filter
connection-everything = Keep every frame
trigger-on = Keep only the frames around an event
trigger-when = When
trigger-lost = a station is lost
trigger-back = a lost station is back
trigger-fault = a station rejects its start-up
trigger-silent = the bus falls silent
trigger-damaged = a frame is damaged
trigger-retry = a request is repeated
trigger-diagnosis = a station reports a fault in its diagnosis
trigger-expression = a frame matches an expression
trigger-expression-label = Expression
trigger-hint = Such as: addr == 26 && data[0] == 0xFF
trigger-any-station = Any
trigger-one-station = Only
trigger-before = Frames before
trigger-after = Frames after
trigger-then = Then
trigger-stop = Stop
trigger-rearm = Wait for the next
trigger-help = The trigger sees every frame of the bus. The counts are of the frames that pass the capture filter.
stored-needs-server = A capture server can record by itself, with nobody connected. Choose one on the first page to see its recordings.
stored-at = Recorded by { $server }
stored-refresh = Refresh
stored-download = Download…
access-title = Is this the right server?
access-key-title = Access key
access-confirm = This is your first connection to { $server }. Check that its log shows this fingerprint. You are asked only once.
access-changed = { $server } shows another certificate than the one that you confirmed. Either it was set up anew, or somebody is posing as it. Go on only if its log shows this fingerprint.
access-no-tls = { $server } used to encrypt its connections, and has not done so now. Either it was set up differently, or somebody is posing as it.
access-needs-key = { $server } needs its access key.
access-wrong-key = { $server } did not accept the access key.
access-expected = I know that the server has changed
access-key = Key
access-key-help = The server's log names the file that holds it.
access-keep-key = Keep the key on this computer
access-trust = Trust and connect
access-unencrypted = Connect without encryption

## Without a window

start-failed = pbscope cannot open its window. { $what } The command line, pbscope-cli, needs no window: try “pbscope-cli diagnose FILE”. The system said: { $cause }
    .display = There is no display: neither DISPLAY nor WAYLAND_DISPLAY is set. Over SSH, use “ssh -X”.
    .graphics = It needs a graphics driver with OpenGL 2 or later. On Debian or Ubuntu, install libgl1, libegl1 and libgl1-mesa-dri.
    .library = A system library is missing. On Debian or Ubuntu, install libxkbcommon-x11-0, libxcursor1, libxi6, libx11-xcb1 and libwayland-client0.
    .other = Check that the display is running, and that this user may use it.
