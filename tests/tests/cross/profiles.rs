//! DP-V1, DP-V2, PA, PROFIdrive and PROFIsafe, in frames that are written out from their descriptions.

use std::io::Write;
use std::sync::Arc;

use pbscope_decode::analysis::sheet;
use pbscope_decode::device::Profile;
use pbscope_decode::fields::{self, Field};
use pbscope_decode::files::Description;
use pbscope_decode::filter::{Filter, term_for};
use pbscope_decode::protocol::FrameNo;
use pbscope_decode::record::Record;
use pbscope_decode::store::{Indexer, Store};
use pbscope_i18n::{Language, Translator};
use proptest::prelude::*;

use crate::importing::seeded;
use crate::script::{LOCK, Script};

const MS1: Option<[u8; 2]> = Some([51, 51]);
const MS2: Option<[u8; 2]> = Some([48, 50]);
const DIRECTORY: &str = "01 04 00 01 01 05 00 01 01 06 00 01 01 8D 00 19 01 33 00 5A 01 10 00 23";
const AI_OBJECT: &str = "FA 02 01 01 00 00 00 00 00 00 40 02 03 01 00 00 23 01 C8 01";

fn read<'a>(script: &'a mut Script, index: u8, data: &str) -> &'a mut Script {
    let size = data.split_whitespace().count();
    script
        .request(MS2, &format!("5E 01 {index:02X} F0"))
        .reply("")
        .request(MS2, "")
        .reply(&format!("5E 01 {index:02X} {size:02X} {data}"))
}

#[test]
fn initiate_is_followed_through_the_resource_manager() {
    let mut script = Script::new();
    script.request(Some([49, 50]), "57 00 00 00 00 64 01 00 00 00 97 00 00 02 00 02 00 01 00 02");
    script.assert_shows(&[
        "Send_Timeout: 1,000 ms",
        "Features: 0x0100",
        "Profile: 0x9700",
        "Source: 00 01",
        "Destination: 00 02",
    ]);
    script.reply("56 2F 00 0A").assert_shows(&["Server SAP: 47", "Send_Timeout: 100 ms", "DP-V1 request: 1"]);
    script
        .request(Some([47, 50]), "")
        .assert_shows(&["poll for the response to Initiate"])
        .reply("")
        .request(Some([47, 50]), "");
    script.reply("57 F0 01 00 00 00 97 00 00 02 00 02 00 00 00 00").assert_shows(&[
        "Longest PDU: 240",
        "DP-V1 request: 1",
        "Polls: 2",
    ]);
    script.request(Some([47, 50]), "48 00").reply("48").assert_shows(&["Idle", "DP-V1 request: 7"]);
    script.request(Some([47, 50]), "58 01 13").assert_shows(&["Subnet: local", "Reason: timeout"]);
    assert_eq!((script.matching("kind == ms2").len(), script.matching("other.protocol == dpv1").len()), (8, 8));
}

#[test]
fn each_request_finds_its_response_across_other_connections_and_pages() {
    let mut script = Script::new();
    script.request(MS1, "5E 02 2F F0").reply("").between(0, 12).request(MS2, "51 00 2F 01 AA").reply("");
    script
        .between(1, 13)
        .cycles(8000)
        .between(0, 12)
        .request(MS2, "")
        .reply("48")
        .request(MS2, "")
        .reply("51 00 2F 02 BB CC");
    script.assert_shows(&["Data_Transport slot 0 index 47, 2 B: BB CC", "DP-V1 request: 3", "Polls: 2"]);
    script.between(1, 12).request(MS1, "").reply("DE 80 B5 07");
    script.assert_shows(&[
        "Read slot 2 index 47, refused: not in this state, or not ready yet",
        "Device's code: 0x07",
        "DP-V1 request: 1",
    ]);
    assert_eq!(script.matching("dpv1.error == state_conflict && dpv1.index == 47 && problem"), [16_010]);

    let (mut file, mut encoded) = (tempfile::tempfile().unwrap(), Vec::new());
    script.records.iter().for_each(|(gap, _, bytes)| Record::new(*gap, bytes).encode(&mut encoded));
    file.write_all(&encoded).unwrap();
    let store = Arc::new(Store::new(file));
    let mut indexer = Indexer::new(Arc::clone(&store));
    while indexer.advance(|_| {}).unwrap() {}
    let counterpart = |no| store.counterpart(&store.frame(FrameNo(no)).unwrap().unwrap().frame()).unwrap().unwrap().0;
    assert_eq!([1, 3, 16_008, 16_010].map(counterpart), [16_010, 16_008, 3, 1]);
}

#[test]
fn alarms_and_module_status_are_read_only_from_a_dpv1_slave() {
    let (alarm, mut script) = ("08 0C 00 01 47 11 05 03 02 2D 99", Script::new());
    script.running().diagnosis(alarm).assert_shows(&["!Alarm"]);
    script
        .diagnosis("08 0C 00 01 47 11 06 82 00 00 08 03")
        .assert_shows(&["Ext_Diag, slot 2: wrong module, slot 5: no module, ident 0x4711"]);
    script.start_as(&format!("{LOCK} 80 80 00"), "10 20").diagnosis("08 0C 00 01 47 11 05 03 02 35 99");
    script.assert_shows(&[
        "Alarm: module pulled",
        "Slot: 2",
        "Specifier: coming",
        "Add_Ack: yes",
        "Sequence number: 6",
    ]);
    script
        .request(Some([50, 51]), "5C 02 03 35")
        .assert_shows(&["Alarm_Ack, module pulled in slot 2", "Raised in: 26"]);
}

#[test]
fn the_nameplate_is_read() {
    let text =
        |text: &str, size| format!("{text:size$}").bytes().map(|byte| format!("{byte:02X} ")).collect::<String>();
    let header = |record| format!("5E 00 FF 44 08 00 FD {record} {}", "00 ".repeat(10));
    let mut script = Script::new();
    script.request(MS1, "5E 00 FF 44").reply(&format!(
        "{}00 2A {}{}00 03 56 01 02 03 00 00 3A 00 00 00 01 01 00 06",
        header("E8"),
        text("AB-12", 20),
        text("S 9", 16)
    ));
    script.assert_shows(&[
        "Manufacturer ID: 42",
        "Order number: AB-12",
        "Serial number: S 9",
        "Hardware revision: 3",
        "Software revision: V1.2.3",
        "Profile: 0x3A00",
    ]);
    script.request(MS1, "5E 00 FF 44").reply(&format!("{}{}{}", header("E9"), text("Pump", 32), text("Hall 2", 22)));
    assert_eq!(script.matching("im.record == 1 && im.function == Pump && im.location contains \"Hall\""), [4]);
}

#[test]
fn dpv2_frames_and_structured_parameters_are_read() {
    let mut script = Script::new();
    script.raw("10 0C 01 77 84 16").raw("68 04 04 68 7F 0C 08 2A BD 16").assert_shows(&[
        "to all, 1 B in: 2A",
        "Published: yes",
        "Answers frame: 1",
    ]);
    script.global_control("00 80").assert_shows(&["Isochronous clock: yes"]);
    // 3,913,056,000 seconds after 1900 is the start of 2024.
    script.broadcast(0xC0, None, "E9 3C 7F 00 80 00 00 00 00 00 00 01 00 00 00 00 00 00");
    script.assert_shows(&["2024-01-01 00:00:00.500", "Time before: 2036-02-07 06:28:17.000 (2085978497)"]);
    let isochronous = "1C 04 00 00 01 00 00 05 DC 00 10 02 00 00 05 DC 00 02 00 04 00 00 12 C0 00 0C 00 00";
    script.ask(61, &format!("{LOCK} 80 00 08 {isochronous} 09 03 00 00 01 05 08 02 04"));
    script.assert_shows(&[
        "Tdp: 2000 µs",
        "Tmapc: 2",
        "Ti: 250 µs",
        "To: 500 µs",
        "Tdx: 400 µs",
        "Publisher: 5",
        "Offset: 2",
        "Length: 4",
    ]);
    script.ask(53, "0E 05 03 00 08 40 00 01 00 C8 00 96 12 34 06 08 00 00 03 E8");
    script.assert_shows(&[
        "F_SIL: SIL 3",
        "F_Dest_Add: 200",
        "F_WD_Time: 150 ms",
        "F_Par_CRC: 0x1234",
        "Clock interval: 10,000 ms",
    ]);
    script.ask(61, &format!("{LOCK} 80 00 08 09 03 00")).assert_shows(&["!Block"]);
}

#[test]
fn pa_values_follow_from_the_configuration_alone() {
    let mut script = Script::new();
    script
        .start_as(LOCK, "42 84 08 05 00 99 A4 C2 80 84 85 83 91")
        .request(None, "42 48 00 00 80 01")
        .assert_shows(&["SP: 50", "SET_TOT: 1"]);
    script.reply("C1 48 00 00 8E 42 47 00 00 80 02 80 00 01 00 49 74 24 00 4B 01 80");
    script.assert_shows(&[
        "OUT: -12.5",
        "Status: good: past an alarm limit",
        "Limit: at the high limit",
        "READBACK: 49.75",
        "POS_D: 2",
        "CHECK_BACK: 00 01 00",
        "TOTAL: 1000000",
        "Status: uncertain: substitute value",
        "OUT_D: 1",
        "!Presumed",
    ]);
    for (expression, frames) in [
        ("pa.value < -12.4", vec![10]),
        ("pa.value[0] in {49.5..50.5}", vec![9]),
        ("pa.value == -0.0", vec![]),
        ("pa.quality == uncertain", vec![10]),
    ] {
        assert_eq!(script.matching(expression), frames, "{expression}");
    }
    Script::new().start_as(LOCK, "94").exchange("", "40 20 00 00 80").assert_shows(&["OUT: 2.5", "Presumed: yes"]);
    Script::new().start_as(LOCK, "94 10").exchange("", "40 20 00 00 80 01").assert_shows(&["!OUT"]);
    Script::new().start_as(LOCK, "91").exchange("", "01 80").assert_shows(&["!OUT"]);
}

#[test]
fn the_directory_names_blocks_parameters_and_units() {
    let mut script = Script::new();
    read(script.start_as(LOCK, "94"), 26, "40 20 00 00 80").assert_shows(&["!Block"]);
    read(&mut script, 0, "00 00 00 01 00 01 00 06 00 01 00 03").assert_shows(&["Num_Dir_Entry: 6"]);
    read(&mut script, 1, DIRECTORY).assert_shows(&["Directory entry 4: 1 / 141 / 25 (01 8D 00 19)"]);
    read(&mut script, 147, "08 98 08").assert_shows(&[
        "Block: Physical block",
        "Parameter: MODE_BLK",
        "Actual: automatic",
        "Permitted: out of service",
    ]);
    read(&mut script, 16, AI_OBJECT).assert_shows(&["Block: Analog input", "Number_of_Parameters: 35"]);
    read(&mut script, 28, "41 20 00 00 00 00 00 00 04 71 FF")
        .assert_shows(&["EU_at_100%: 10 bar", "Decimal_Point: -1"]);
    read(&mut script, 26, "40 20").assert_shows(&["Relative index: 10", "!Parameter"]);
    script.exchange("", "40 20 00 00 80").assert_shows(&["OUT: 2.5 bar"]);
    script
        .request(MS2, "5F 01 1C 0B 41 20 00 00 00 00 00 00 03 E9 01")
        .reply("DF 80 B6 00")
        .exchange("", "40 20 00 00 80")
        .assert_shows(&["OUT: 2.5 bar"]);
    script
        .request(MS2, "5F 01 1C 0B 41 20 00 00 00 00 00 00 03 E9 01")
        .reply("5F 01 1C 0B")
        .exchange("", "40 20 00 00 80")
        .assert_shows(&["OUT: 2.5 °C"]);

    let words = Translator::new(Language::English);
    let (_, rows) = sheet::sections(&script.examine().0, 12)
        .into_iter()
        .find(|(topic, _)| *topic == sheet::Topic::Records)
        .unwrap();
    let tree: Vec<_> =
        rows.iter().map(|row| format!("{}{}", " ".repeat(row.depth.into()), words.value(&row.label))).collect();
    assert_eq!(tree, ["Physical block", " MODE_BLK", "Transducer block", "Analog input", " OUT", " OUT_SCALE"]);
    assert!(words.value(&rows[5].value).starts_with("EU_at_100% 10 °C"));
}

#[test]
fn a_drive_is_one_where_the_gsd_or_the_user_says_so() {
    let run =
        |script: &mut Script| _ = script.start_as(LOCK, "F3 F1").request(None, "22 BC 00 01 00 00 01 F4 04 7D E0 00");
    let [mut described, mut other, mut chosen] = [Script::new(), Script::new(), Script::new()];
    run(described.gsd("a.gsd", "Slave_Family = 1@Own\nModule = \"PPO 1\" 0xF3, 0xF1"));
    described.assert_shows(&[
        "Command: ON",
        "Command: OFF2: coast to a stop",
        "!Command: OFF3",
        "Speed: -50 %",
        "PKW task: write a word",
        "Parameter: 700",
        "Value: 500",
    ]);
    described.reply("72 BC 00 01 00 00 00 02 02 38 00 00").assert_shows(&[
        "State: fault",
        "!State: OFF2",
        "PKW reply: error",
    ]);
    run(other.gsd("a.gsd", "Slave_Family = 1\nModule = \"Param + 2 PD\" 0xF3, 0xF1"));
    other.assert_shows(&["!Control word"]);
    chosen.description.devices.entry(12).or_default().profiles.insert(0, Profile::Drive);
    assert_eq!(
        chosen.exchange("04 7F 40 00", "06 37 3F FF").matching("drive.speed == 100 || drive.state == operating"),
        [1, 2]
    );
}

#[test]
fn the_safety_byte_stands_before_a_crc_of_the_configured_length() {
    let gsd = "Module = \"F-DI\" 0x35\nF_Ext_Module_Prm_Data_Len = 14\nEndModule";
    for (flags, crc) in [("08 40", "CRC2: 44 55 66"), ("28 40", "CRC2: 12 44 55 66")] {
        let mut script = Script::new();
        script.gsd("a.gsd", gsd).start_as(&format!("{LOCK} 0E 05 01 00 {flags} 00 01 00 C8 00 96 12 34"), "35");
        script.exchange("00 00 00 00 00 00", "01 12 12 44 55 66").assert_shows(&[
            crc,
            "State: Device_Fault: the module is faulty",
            "State: FV_activated: in the safe state",
        ]);
    }
}

fn any_step() -> impl Strategy<Value = (u8, String, String)> {
    let starts = [
        "",
        "5E 01 00 0C",
        "5E 01 01 18",
        "5E 01 10 14",
        "5E 01 1C 0B",
        "5E 00 FF 44 08 00 FD E8",
        "5F 01",
        "57",
        "56",
        "58",
        "5C",
        "DE",
        "08 0C 00 01 47 11",
        LOCK,
        "42 84 08 05",
        "F3 F1",
        "0E 05",
        "1C 04",
        "06 07",
    ];
    let tails =
        [DIRECTORY, AI_OBJECT, "80 00 08", "08 FE 00 01", "06 82 00 00", "00 00 00 01 00 02 00 06 00 01 00 03", ""];
    let data = (
        prop::sample::select(starts.to_vec()),
        prop::sample::select(tails.to_vec()),
        prop::collection::vec(prop_oneof![0u8..6, any::<u8>()], 0..24),
    );
    let data = data.prop_map(|(start, tail, rest)| {
        format!("{start} {tail} {}", pbscope_decode::text::spaced_hex(&rest)).trim().to_owned()
    });
    (prop::sample::select(vec![0u8, 0, 48, 48, 49, 51, 53, 59, 60, 61, 62]), data.clone(), data)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_conversation_is_worded_and_each_field_finds_its_frame(steps in prop::collection::vec(any_step(), 1..14), profile in prop::sample::select(Profile::ALL)) {
        let mut script = Script::new();
        script.gsd("a.gsd", "DPV1_Slave = 1\nUnit_Diag_Area = 3-20\nValue(0) = \"x\"\nModule = \"AI\" 0x42, 0x84, 0x08, 0x05");
        script.description.devices.entry(12).or_default().profiles.insert(0, profile);
        for (sap, request, response) in &steps {
            let own = match sap { 48 | 49 => 50, 51 => 51, _ => 62 };
            script.request(Some([*sap, own]).filter(|_| *sap > 0), request).reply(response);
        }
        static WORDS: std::sync::LazyLock<Translator> = std::sync::LazyLock::new(|| Translator::new(Language::Czech));
        script.each(|frame| {
            WORDS.value(&fields::headline(frame));
            for node in fields::dissect(frame).iter().filter(|node| !matches!(node.field, Field::DiagDeviceByte | Field::PrmUserByte)) {
                assert!(node.bytes.end <= frame.bytes().len());
                WORDS.value(&node.display());
                let term = term_for(node);
                assert!(Filter::parse(&term, &Description::default()).unwrap().matches(frame), "{term}");
            }
        });
        let rows = sheet::sections(&script.examine().0, 12).into_iter().flat_map(|(_, rows)| rows);
        let texts = rows.map(|row| row.value).chain(script.findings().into_iter().map(|finding| finding.summary.into()));
        assert!(texts.map(|text| WORDS.value(&text)).all(|text| !text.contains("{$")));
    }
}
