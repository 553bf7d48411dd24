### The window.

## Menus and tools

menu-file = File
menu-capture = Capture
menu-view = View
menu-analyse = Analyse
menu-help = Help
action-open = Open…
action-save = Save
action-save-as = Save as…
action-close = Close recording
action-quit = Quit
action-connect = Connect to a server…
action-demo = Start the demo
action-start = Start a new capture
action-stop = Stop the capture
action-disconnect = Disconnect
action-follow = Follow new frames
action-statistics = Show statistics
action-about = About pbscope
tool-open = Open
tool-connect = Connect
tool-start = ● Start
tool-stop = ■ Stop
tool-statistics = Statistics

## The start view

start-subtitle = An open PROFIBUS analyzer
start-open = Open
start-open-help = A recording, .rcd or .bin. You can also drop it on this window.
start-connect = Connect
start-connect-help = Capture live from a server beside the bus.
start-demo = Demo
start-demo-help = A simulated bottling line with a few faults. It needs no hardware.
start-recent = Recent files

## The status bar

status-idle = No recording is open
status-connecting = Connecting to { $server }…
status-connected = ■ Connected to { $server }
status-capturing = ● Capturing from { $server }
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
status-saving = Saving

## Panels

recording-file = File
recording-unsaved = Unsaved capture
recording-server = Server
recording-rate-change = New rate at
recording-start = Start
column-station = Station
table-empty = No frames
table-scrollbar = Position in the recording
details-none = Select a frame to have it explained.
hex-none = No frame selected
hex-title = Frame { $no }, { $count } { $count ->
        [one] byte
       *[other] bytes
    }
hex-byte = Byte { $at }: { $hex }

## Messages

message-both = { $first } { $second }
message-dismiss = Dismiss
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
message-settings-aside = The settings cannot be read ({ $cause }), so the defaults apply. The file is kept as { $path }.
message-settings-newer = a newer pbscope wrote them

## Dialogs

dialog-cancel = Cancel
dialog-close = Close
question-capture = Save the capture?
question-capture-text = This capture has not been saved. Without saving, its frames are deleted.
question-changes = Save the changes?
question-changes-text = The recording's description has changed. Its frames are safe either way.
question-save = Save…
question-discard = Don't save
question-replace = Replace the files?
question-replace-text = Saving replaces { $files }.
question-replace-yes = Replace
question-delete = Delete the capture?
question-delete-text = Its frames are nowhere else, and cannot be brought back.
question-delete-yes = Delete
question-about-text = pbscope { $version }, an open PROFIBUS analyzer. It only listens, and never transmits on a bus. Licence: MIT or Apache-2.0.
chooser-open = Open a recording
chooser-save = Save as
chooser-open-yes = Open file
chooser-save-yes = Save file
chooser-all-files = All files
chooser-up = ↑ Up
chooser-name = Name or path
chooser-waiting = Choose the file in the system's dialog. If none has appeared, use the built-in one.
chooser-built-in = Use the built-in dialog
connection-title = Connect to a capture server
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
