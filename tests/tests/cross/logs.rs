//! Simulated traffic, written out as people and programs write it.

use proptest::prelude::*;

use crate::importing::{bytes_of, open, seeded, traffic};

type Notation = fn(&[u8]) -> String;
/// From the number of a frame, its size and its written bytes.
type Line = fn(usize, usize, &str) -> String;

/// A start-up and some cyclic data, with one long frame.
fn frames() -> Vec<Vec<u8>> {
    let mut frames = bytes_of(&traffic(130));
    let body = [vec![4, 1, 0x7D], vec![0; 60], vec![0xE5, 0xDC, 1, 1, b'a', b'b', b' ', b'1', b'0']].concat();
    let sum = body.iter().fold(0u8, |sum, byte| sum.wrapping_add(*byte));
    frames.insert(20, [vec![0x68, 72, 72, 0x68], body, vec![sum, 0x16]].concat());
    frames
}

fn with_damage() -> Vec<Vec<u8>> {
    let mut frames = frames();
    for (at, damaged) in [
        (30, vec![0xF3, 0xB5, 0x9E]),
        (40, vec![0x68, 9, 9, 0x68, 4, 1]),
        (50, vec![0x10, 5, 2, 0x49, 0x51, 0x16]),
        (60, vec![0xFE]),
    ] {
        frames.insert(at, damaged);
    }
    frames
}

fn spell(bytes: &[u8], separator: &str, byte: impl Fn(u8) -> String) -> String {
    bytes.iter().copied().map(byte).collect::<Vec<_>>().join(separator)
}

fn hex(bytes: &[u8], separator: &str) -> String {
    spell(bytes, separator, |byte| format!("{byte:02X}"))
}

fn log(frames: &[Vec<u8>], line: impl Fn(usize, &[u8]) -> String) -> String {
    frames.iter().enumerate().map(|(at, frame)| line(at + 1, frame) + "\n").collect()
}

/// Says for each text what it reads differently, so that one run shows them all.
#[track_caller]
fn assert_all_read(texts: impl IntoIterator<Item = String>, frames: &[Vec<u8>]) {
    let difference = |text: String| {
        let got = open(&text).map(|imported| imported.frames).unwrap_or_default();
        let at = (0..=frames.len()).find(|&at| got.get(at) != frames.get(at))?;
        Some(format!("{:?}: frame {at} is {:02x?}, not {:02x?}", text.lines().nth(6), got.get(at), frames.get(at)))
    };
    let differences: Vec<_> = texts.into_iter().filter_map(difference).collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
fn any_notation_and_prefix_gives_the_same_frames() {
    let notations: [Notation; 19] = [
        |bytes| hex(bytes, " "),
        |bytes| hex(bytes, "").to_lowercase(),
        |bytes| hex(bytes, ","),
        |bytes| hex(bytes, ":"),
        |bytes| hex(bytes, "-"),
        |bytes| hex(bytes, "."),
        |bytes| hex(bytes, "\t"),
        |bytes| format!("[{}]", hex(bytes, "][")),
        |bytes| hex(bytes, "&nbsp;"),
        |bytes| spell(bytes, ", ", |byte| format!("(byte){byte:#04x}")),
        |bytes| spell(bytes, ", ", |byte| format!("{byte:#04x}u")),
        |bytes| format!("{{{}}},", spell(bytes, ", ", |byte| format!("{byte:#x}"))),
        |bytes| spell(bytes, " ", |byte| format!("{byte:02X}h")),
        |bytes| spell(bytes, "", |byte| format!("\\x{byte:02x}")),
        |bytes| spell(bytes, " ", |byte| format!("${byte:02X}")),
        |bytes| spell(bytes, " ", |byte| format!("B#16#{byte:02X}")),
        |bytes| spell(bytes, " ", |byte| format!("{byte:X}")),
        |bytes| format!("[{}]", spell(bytes, ", ", |byte| byte.to_string())),
        |bytes| format!("[{}]", spell(bytes, ", ", |byte| (byte as i8).to_string())),
    ];
    let lines: [Line; 12] = [
        |_, _, bytes| bytes.to_owned(),
        |no, _, bytes| format!("{} {bytes}", ["RX:", "TX:"][no % 2]),
        |no, _, bytes| format!("{no}: {bytes}"),
        |no, _, bytes| format!("{no} {bytes}"),
        |no, _, bytes| format!("{no:05}  {bytes}"),
        |no, size, bytes| format!("#{no} len={size} {bytes}"),
        |no, size, bytes| format!("[12:00:{:02}.{no:03}] COM3 <- {bytes}  ({size} bytes)", no / 1000),
        |no, _, bytes| format!("2026-03-01 08:00:00,{no:03} DEBUG fdl: {bytes}"),
        |no, _, bytes| format!("\x1b[0;32mI ({}) dp: {bytes}\x1b[0m", 900 + no),
        |no, _, bytes| format!("{no};0,{no:04};\"{bytes}\";ok"),
        |no, _, bytes| format!("> > {bytes}   // step {no} of a bad day"),
        |no, _, bytes| format!("{{\"t\":{no}.5,\"dir\":\"rx\",\"data\":\"{bytes}\"}}"),
    ];
    let frames = with_damage();
    let texts = notations.iter().flat_map(|notation| {
        lines.iter().map(|line| log(&frames, |no, bytes| line(no, bytes.len(), &notation(bytes))))
    });
    assert_all_read(texts, &frames);
}

#[test]
fn frames_may_be_wrapped_or_share_a_line() {
    let (frames, stream) = (frames(), frames().concat());
    let wrapped = |width, line: &dyn Fn(usize, &[u8]) -> String| {
        log(&frames, |_, frame| {
            frame.chunks(width).enumerate().map(|(at, part)| line(at, part)).collect::<Vec<_>>().join("\n")
        })
    };
    let rows = |width, line: &dyn Fn(usize, &[u8]) -> String| {
        stream.chunks(width).enumerate().map(|(at, row)| line(at * width, row) + "\n").collect::<String>()
    };
    let letters = |row: &[u8]| {
        row.iter().map(|&byte| if (32..127).contains(&byte) { char::from(byte) } else { '.' }).collect::<String>()
    };
    let pairs = |row: &[u8]| row.chunks(2).map(|pair| hex(pair, "").to_lowercase()).collect::<Vec<_>>().join(" ");
    let halves = |row: &[u8], between| row.chunks(8).map(|half| hex(half, " ")).collect::<Vec<_>>().join(between);
    let python = |frame: &[u8]| format!("b'{}'", frame.escape_ascii());
    assert_all_read(
        [
            hex(&stream, " "),
            hex(&stream, ""),
            log(&frames, |_, frame| python(frame)),
            wrapped(8, &|_, part| hex(part, " ")),
            wrapped(16, &|at, part| {
                format!("{} {}", if at == 0 { "10:00:01.5 RX" } else { "             " }, hex(part, " "))
            }),
            wrapped(16, &|at, part| format!("{:04x}  {:<48}  {}", at * 16, hex(part, " "), letters(part))),
            rows(1, &|at, row| {
                format!(
                    "{}0.{at:06},0x{},,",
                    if at == 0 { "Time [s],Value,Parity Error,Framing Error\n" } else { "" },
                    hex(row, "")
                )
            }),
            log(&frames, |_, frame| spell(frame, " ", |byte| format!("{:02X}", i32::from(byte as i8)))),
            log(&frames, |_, frame| format!("{} {}", hex(frame, " "), frame.len())),
            log(&frames, |_, frame| format!("{}  DA=26 FC=46", hex(frame, " "))),
            rows(1, &|_, row| format!("uart-1: {}", hex(row, ""))),
            rows(1, &|_, row| format!("I received: {}", row[0])),
            rows(1, &|at, row| format!("10:00:01.{at:06} -> {:X}", row[0])),
            rows(3, &|_, row| format!("RX {} bytes: {}", row.len(), hex(row, " "))),
            rows(23, &|_, row| format!("RX: {}", hex(row, " "))),
            rows(30, &|_, row| hex(row, "")),
            rows(12, &|_, row| format!("  {},", spell(row, ", ", |byte| format!("{byte:#04x}")))),
            rows(16, &|at, row| format!("{at:08x}: {:<40} {}", pairs(row), letters(row))),
            rows(16, &|at, row| format!("{at:08x}  {:<48}  |{}|", halves(row, "  "), letters(row))),
            rows(16, &|at, row| format!("0x{:04X}: {:<47}   {}", at + 0x100, halves(row, "-"), letters(row))),
            rows(16, &|at, row| format!("{at:07o} {}", hex(row, " "))) + &format!("{:07o}\n", stream.len()),
        ],
        &frames,
    );
}

#[test]
fn a_dump_may_leave_out_repeated_rows() {
    let dump = "00000000  68 37 37 68 02 1a 08 00  00 00 00 00 00 00 00 00  |h77h............|\n\
                00000010  00 00 00 00 00 00 00 00  00 00 00 00 00 00 00 00  |................|\n*\n\
                00000030  00 00 00 00 00 00 00 00  00 00 00 24 16 e5        |...........$..|\n0000003e\n";
    let wanted = [[vec![0x68, 55, 55, 0x68, 2, 26, 8], vec![0; 52], vec![0x24, 0x16]].concat(), vec![0xE5]];
    let octal = format!(
        "0000000 68 37 37 68 02 1a 08{0}\n0000020{1}\n*\n0000060{2} 24 16 e5\n0000076\n",
        " 00".repeat(9),
        " 00".repeat(16),
        " 00".repeat(11)
    );
    assert_all_read(
        ["0000000 0510 4902 1650 0510 4902 1650 0510 4902\n0000010 1650 00e5\n0000013\n".to_owned()],
        &[[0x10, 5, 2, 0x49, 0x50, 0x16].as_slice(); 3]
            .into_iter()
            .chain([[0xE5].as_slice()])
            .map(<[u8]>::to_vec)
            .collect::<Vec<_>>(),
    );
    assert_all_read([octal, dump.to_owned(), "0000000 3768 6837 1a02 0008 0000 0000 0000 0000\n0000010 0000 0000 0000 0000 0000 0000 0000 0000\n*\n0000030 0000 0000 0000 0000 0000 2400 e516\n000003e\n".to_owned()], &wanted);
}

#[test]
fn prose_is_skipped_and_listed_and_the_frames_in_it_are_found() {
    let post = "Hi, my slave 26 at 19200 baud is dead since 2026-03-01.\n\n\
        The master sends 10 1A 02 49 65 16 and I see a 68 or an E5 now and then.\n\
        Request: 0x10,0x05,0x02,0x49,0x50,0x16  Reply: E5\n\
        SD LE LEr SD DA SA FC\n\
        68 | 04 04 | 68 | 08 02 7D | 41 | C8 16\n\
        E5  <- the ack\n\
        then this, which has a bad sum: 10 05 02 49 51 16\n\
        Added 10 more, be back at 12\n\
        The supply is a DC 12 24 converter\n\
        It answers with E5.\n";
    let imported = open(post).unwrap();
    let frames: Vec<_> = imported.frames.iter().map(|frame| hex(frame, "")).collect();
    assert_eq!(frames, ["101A02496516", "100502495016", "E5", "6804046808027D41C816", "E5", "100502495116", "E5"]);
    assert_eq!(imported.report.skipped_lines.iter().map(|(number, _)| *number).collect::<Vec<_>>(), [1, 5, 9, 10]);
    assert!(imported.times_ns.iter().all(Option::is_none));
    assert_eq!(open("68 05 05 68 9A 82 6D 3C 3E 04 16").unwrap().statistics.damaged(), 1);
}

#[test]
fn any_encoding_and_line_end_gives_the_same_frames() {
    let frames = with_damage();
    let text = format!("Záznam č. 2\n{}", log(&frames, |_, frame| format!("příjem {}", hex(frame, " "))));
    let code_page = text
        .replace(' ', "\u{a0}")
        .chars()
        .map(|letter| if letter.is_ascii() { letter as u8 } else { letter as u8 | 0x80 })
        .collect();
    for variant in [
        format!("\u{feff}{text}").replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").replace(' ', "\u{a0}").into_bytes(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        format!("\u{feff}{text}").chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
        code_page,
    ] {
        let imported = open(variant).unwrap();
        assert_eq!((&imported.frames, imported.report.skipped), (&frames, 1));
    }
}

#[test]
fn times_are_read_as_they_are_written() {
    let read = |heading: &str, times: [&str; 3]| {
        open(heading.to_owned() + &times.map(|time| format!("{time}10 05 02 49 50 16\n")).concat()).unwrap()
    };
    for (heading, times, start) in [
        ("", ["[23:59:59.750] ", "[00:00:00] ", "[00:00:01.25] "], None),
        (
            "",
            ["2026-03-01T08:00:00+01:00 ", "2026-03-01T08:00:00.25+01:00 ", "2026-03-01T08:00:01,500+01:00 "],
            Some(1_772_348_400),
        ),
        (
            "",
            ["28.02.2026 23:59:59,750Z;", "01.03.2026 00:00:00,000Z;", "01.03.2026 00:00:01,250Z;"],
            Some(1_772_323_199),
        ),
        ("", ["1/2/2026 11:59:59.750 AM ", "1/2/2026 12:00:00:000 PM ", "1/2/2026 12:00:01.250 PM "], None),
        ("", ["[   10.000000] ", "[   10.250000] ", "[   11.500000] "], None),
        ("", ["1772352000.000 ", "1772352000.250 ", "1772352001.500 "], Some(1_772_352_000)),
        ("", ["+700 ms ", "+250 ms ", "+1250 ms "], None),
        ("", ["I (1000) dp: ", "I (1250) dp: ", "W (2500) dp: "], None),
        ("", ["t=1 ", "t=1.25 ", "t=2.5 s "], None),
        ("", ["millis=1000 ", "millis=1250 ", "millis=2500 "], None),
        ("", ["1772352000000 ", "1772352000250 ", "1772352001500 "], Some(1_772_352_000)),
        ("", ["> 10:00:00.000 length=6\n ", "< 10:00:00.250 length=6\n ", "> 10:00:01.500 length=6\n "], None),
        ("", ["+0 ms ", "+250 ms ", "+1500,0 ms "], None),
        ("No;Čas [ms];Data\n", ["1;1000;", "2;1250;", "3;2500,0;"], None),
        ("Time,Dir,Data\n", ["\"10,0\",RX,", "\"10,25\",RX,", "11.5,TX,"], None),
    ] {
        let imported = read(heading, times);
        assert_eq!(
            (imported.frames.len(), imported.times_ns),
            (3, vec![Some(0), Some(250_000_000), Some(1_500_000_000)]),
            "{times:?}"
        );
        let description = imported.recording.description;
        assert_eq!(
            (description.start.map(|start| start.timestamp()), description.timebase.baud()),
            (start, None),
            "{times:?}"
        );
    }
    let unordered = read("", ["0.5 ", "0.3 ", "0.1 "]);
    assert_eq!((unordered.times_ns[1], unordered.report.notices[0].id()), (None, "import-times-unordered"));
}

#[test]
fn a_time_may_follow_a_long_frame() {
    let frames = frames();
    let imported = open(log(&frames, |no, frame| format!("{}  // 10:00:00.{no:03}", hex(frame, " ")))).unwrap();
    assert_eq!(imported.frames, frames);
    assert!(imported.times_ns.iter().zip(0..).all(|(time, at)| *time == Some(at * 1_000_000)));
}

#[test]
fn numbers_of_another_kind_are_no_capture() {
    for text in ["Cell,Value\nE4,1\nE5,2\nE6,3\n", "01 03 00 00 00 0A C5 CD\n01 03 02 00 E5 79 CF\n"] {
        assert!(open(text).unwrap_err().contains("no PROFIBUS frame stands in it"), "{text}");
    }
    assert_eq!(open("E5").unwrap().frames, [[0xE5]]);
}

#[test]
fn an_endless_line_is_refused_with_its_number() {
    assert!(
        open(format!("E5\r\n\r\n{}", "x".repeat(4_100_000)))
            .unwrap_err()
            .contains("Line 3: the line is longer than the limit of 4.0 MB")
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn whatever_lines_stand_around_it_a_frame_is_found(
        lines in prop::collection::vec(r#"(68|05|E5|DC|0000|00:|0x|b'|\\|'|"|\*|é|Time;|Data|12:00:00|1e400|-|\.|,|;| |99999999999999999999|2026-13-45|16#){0,9}"#, 0..8),
    ) {
        let imported = open(format!("{0}\nsent: 10 05 02 49 50 16\n{0}", lines.join("\n"))).unwrap();
        prop_assert!(imported.frames.contains(&vec![0x10, 5, 2, 0x49, 0x50, 0x16]));
    }
}
