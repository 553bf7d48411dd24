### Captures of other programs, and exports.

## What was recognised

import-format = capture
    .saleae = a Saleae capture
    .saleae_binary = a Saleae binary export
    .sigrok = a sigrok session
    .logic_csv = a logic analyzer's CSV
    .vcd = a value change dump
    .serial_dump = the bytes of a serial port
    .hex_log = a text log
    .pcap = pcap
    .pcapng = pcapng
    .records = frame records
import-summary = Read as { $parts }.
import-channel = channel “{ $name }”
import-inverted = inverted
import-then = then { $baud }
import-skipped = { $count } { $count ->
        [one] line
       *[other] lines
    } skipped
import-sparse = The sample rate is too low: { $rate } samples a second at { $baud }. Damaged frames may be the capture's fault, not the bus's. Capture with { $needed } or more.
import-cut-short = The file is cut short. What it holds is shown.
import-seconds-assumed = The times name no unit, and are read as seconds.
import-times-unordered = The times on the lines do not run forwards, so they are not used.
import-time-jumps = The times go back in { $count } { $count ->
        [one] place
       *[other] places
    }. No time is counted there.
import-pcap-foreign = { $count } { $count ->
        [one] packet
       *[other] packets
    } of link type { $link } or others were left out.
import-pcap-shortened = The capture kept only the start of { $count } { $count ->
        [one] packet
       *[other] packets
    }, so they look damaged. Capture with a snap length of 255 or more.
import-pcap-damaged = The file is damaged or cut short after { $count } { $count ->
        [one] packet
       *[other] packets
    } ({ $detail }).

## Why a capture does not open

import-failed = Cannot open { $path }. { $cause }
import-paste-failed = Cannot open the pasted text. { $cause }
import-at-line = Line { $line }: { $cause }
import-cancelled = It was stopped.
import-unknown = { $what } pbscope opens its own .rcd and .bin, Saleae .sal, CSV and binary exports, sigrok .sr and CSV, VCD, pcap and pcapng, raw serial dumps, and text with frames in hex or decimal.
seems-packed = It seems to be an archive; unpack it first.
seems-picture = It seems to be a picture.
seems-document = It seems to be a document or a spreadsheet; save it as text or CSV, or paste its frames.
seems-program = It seems to be a program.
seems-gsd = It seems to be a GSD file, which describes a device and holds no traffic; give it with --gsd.
seems-empty = It is empty.
seems-text = It is text, but no PROFIBUS frame stands in it.
seems-binary = It is binary data without PROFIBUS frames. If it came from a serial port, the baud rate or the parity (8E1) was wrong.
import-long-line = the line is longer than the limit of { $limit }.
import-backwards = the time is earlier than that of the row before. Sort the rows by time.
import-zip-damaged = The archive is damaged or cut short ({ $detail }).
import-zip-large = The archive unpacks to more than the limit of { $limit }. Save a shorter part of the capture.
import-zip-entries = The archive has more than the limit of { $limit } entries.
import-saleae-layout = Its part { $place } is not laid out as in the one version of Logic 2 that pbscope knows, or is damaged. In Logic 2, export the raw data as CSV, and open that.
import-analog = It holds an analog channel. Export the digital one.
import-channels = It has { $count } digital channels, and pbscope reads from 1 to { $limit }.
import-no-channel = It has no channel “{ $name }”. Its channels are: { $channels }.
import-no-sample-rate = It has neither times nor a sample rate. Export it with a column of times, or with its header.
import-no-timescale = It has no time scale that can be read, such as “1 ns”.
import-flat = Its signal hardly changes. Check that the probe was on the transceiver's receive pin, and that the right channel is chosen.
import-undersampled = No frame can be read, since the sample rate of { $rate } a second is too low for this signal. Capture with at least four samples a bit.
import-no-frames = No channel carries PROFIBUS frames (8 bits, even parity), in either polarity and at any usual baud rate. If the rate is unusual, give it.
import-no-frames-so = No frame can be read with the channel, polarity or baud rate that you gave. Leave them out to have them found.
import-pcap-link = It holds packets of link type { $link }, not PROFIBUS frames (257 or 147). PROFINET and other Ethernet traffic is for Wireshark.

## Exports

export-format = file
    .rcd = pbscope recording
    .pcapng = pcapng, for Wireshark
    .csv = CSV, for a spreadsheet
    .jsonl = JSON Lines
    .txt = Text
export-over-source = Writing { $path } would destroy the capture that it is made from. Choose another name.
export-unknown-format = The name { $path } does not say what to write. End it in .rcd, .pcapng, .csv, .jsonl or .txt, or give --format.
export-loses-times = Without a baud rate the times cannot be written to pcapng.
cli-see-skipped = --skipped lists the skipped lines.
cli-not-logic = --channel and --polarity are for a logic analyzer's capture, and are ignored here.
cli-import-stopped = Stopped before the file was read.

## In the window

export-title = Export frames
export-all = All ({ $count })
export-shown = Those shown ({ $count })
export-selected = Those selected
export-details = With every decoded field
export-yes = Export…
origin-title = How this file was read
origin-pasted = Pasted text
origin-read-as = Read as
origin-details = Details…
origin-sample-rate = Sampled { $rate } times a second.
origin-channel = Channel
origin-best = The one with the most intact frames
origin-counted = { $name }: { $count } { $count ->
        [one] frame
       *[other] frames
    }
origin-polarity = Polarity
origin-normal = Normal: high at rest
origin-inverted = Inverted: low at rest
origin-as-stated = As in the file, if it says
origin-skipped = Lines without a frame: { $count }
origin-skipped-first = The first { $count } lines without a frame
origin-again = Read again
