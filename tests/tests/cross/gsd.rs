//! GSD files as vendors write them, and a library of them.

use std::io::{Cursor, Write};
use std::sync::Arc;

use pbscope_decode::device::{Catalog, SlaveTracker};
use pbscope_decode::files::{Recording, RecordingWriter};
use pbscope_decode::gsd::{Device, Library, SettingType, is_gsd_source};
use pbscope_decode::protocol::Decoder;
use pbscope_decode::record::Record;
use pbscope_decode::text::Describe;
use pbscope_i18n::{Language, Translator};
use proptest::prelude::*;

use crate::importing::seeded;
use crate::script::{LOCK, Script};

const TRAPS: &str = r#"Sent with kind regards; Ident_Number = 1
#PROFIBUS_dp ; the marker
vendor_NAME = "Müller; Söhne"   ; a comment with "quotes"
Model_Name = "Long \   ; a comment
name"
IDENT_NUMBER=0x0B0d
Slave_Family = 3@TdF@Some family
24V_Pins = 0
1.5M_supp = 1
MaxTsdr_1.5M = 0150
Max_Vendors_Own(3) = whatever, "it likes"
PrmText = 09
Text(-1) = "off"
Text(0x10) = "fast"
EndPrmText
ExtUserPrmData = 1 "Filter"
Signed16 -1 -100--1, 16
Prm_Text_Ref = 9
EndExtUserPrmData
ExtUserPrmData=2"Mode"
BitArea(4-6) 2 0,2 , 5
EndExtUserPrmData
Ext_User_Prm_Data_Const(0) = 0x01, \
; 0x77, \
   09, 0x03
Ext_User_Prm_Data_Ref(3) = 1
Unit_Diag_Bit(0009) = "Fuse"
Unit_Diag_Bit_Help(9) = "Change it."
Unit_Diag_Area = 0-2
Value(5) = "Too hot"
Unit_Diag_Area_End
Channel_Diag(16) = "No load"
UnitDiagType = 129
X_Unit_Diag_Bit(24) = "Tripped"
EndUnitDiagType
Module = "Two parts"0xF3,0xF1
12
Ext_Module_Prm_Data_Len = 1
Ext_User_Prm_Data_Ref(0) = 2
EndModule
Module = "Left open" 0x10,
  0x20 \
Module = "Last"
0x00 // empty
7
EndModule
SlotDefinition
Slot(1) = "First" 7 7,12-14
EndSlotDefinition
"#;

fn say(error: &impl Describe) -> String {
    Translator::new(Language::English).say(&error.describe())
}

#[test]
fn every_known_trap_is_read() {
    let device = Device::parse(TRAPS.as_bytes()).unwrap();
    assert_eq!(device.warnings, []);
    assert_eq!(
        (device.ident, &*device.vendor, &*device.model, device.number("SLAVE_FAMILY")),
        (0x0B0D, "Müller; Söhne", "Long name", Some(3))
    );
    assert_eq!(device.rates().map(|(baud, bits)| (baud.get(), bits)).collect::<Vec<_>>(), [(1_500_000, Some(150))]);
    let modules: Vec<_> =
        device.modules.iter().map(|module| (&*module.name, module.config.clone(), module.reference)).collect();
    assert_eq!(
        modules,
        [("Two parts", vec![0xF3, 0xF1], Some(12)), ("Left open", vec![0x10, 0x20], None), ("Last", vec![0], Some(7))]
    );
    assert_eq!(device.parameters.constant, [1, 9, 3, 0, 0]);
    let (filter, mode) = (&device.settings[&1], &device.settings[&2]);
    assert_eq!((filter.default, filter.allowed.clone(), &*filter.texts[&-1]), (-1, vec![-100..=-1, 16..=16], "off"));
    assert_eq!(
        (filter.read(&[0, 0xFF, 0x9C], 1), mode.stored, mode.read(&[0xD5], 0)),
        (Some(-100), SettingType::Bits(0x70), Some(5))
    );
    let said = |block: Option<u8>, bytes: &[u8]| {
        let areas = device.diagnosis.areas[&block].iter();
        areas
            .filter_map(|area| area.read(bytes))
            .map(|words| format!("{}{}", words.text, words.help))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        (said(None, &[0xFD, 0x02]), said(Some(129), &[0x81, 0, 0, 1])),
        (vec!["Too hot".into(), "FuseChange it.".to_owned()], vec!["Tripped".to_owned()])
    );
    assert_eq!(
        (&*device.diagnosis.channels[&16].text, device.slots[0].allowed.clone()),
        ("No load", vec![7..=7, 12..=14])
    );
}

#[test]
fn any_encoding_and_line_end_gives_the_same_device() {
    let (text, wanted) = (TRAPS, Device::parse(TRAPS.as_bytes()).unwrap());
    for variant in [
        text.replace('\n', "\r\n").chars().map(|letter| letter as u8).chain([0x1A]).collect::<Vec<_>>(),
        format!("\u{feff}{text}").replace('\n', "\r").into_bytes(),
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.replace(" = ", "\t=\u{a0}").into_bytes(),
    ] {
        assert_eq!(Device::parse(&variant).unwrap(), wanted);
    }
}

#[test]
fn a_broken_line_costs_that_line_and_one_warning() {
    let whole = Device::parse(TRAPS.as_bytes()).unwrap();
    for (good, bad, line, modules) in [
        ("\"Two parts\"0xF3", "\"Two parts\" 0xZ3", 36, 2),
        ("\"Two parts\"", "\"Two parts", 36, 2),
        ("BitArea(4-6)", "BitArea(4-9)", 21, 3),
        ("Area = 0-2", "Area = 2-0", 29, 3),
        ("= 0150", "= fast", 10, 3),
        ("Ref(3) = 1", "Ref(3) = 77", 26, 3),
        ("Type = 129", "Type = 1290", 33, 3),
        ("PrmText = 09", "PrmText = nine", 12, 3),
        ("ExtUserPrmData=2\"Mode\"", "ExtUserPrmData=two", 20, 3),
        ("24V_Pins = 0", "this is rubbish", 8, 3),
        ("Module = \"Last\"", "Info_Text = \"open \\\nModule = \"Last\"", 43, 3),
    ] {
        let device = Device::parse(TRAPS.replace(good, bad).as_bytes()).unwrap();
        assert_eq!(
            (device.warnings.iter().map(|warning| warning.line).collect::<Vec<_>>(), device.modules.len()),
            (vec![line], modules),
            "{bad}"
        );
        assert_eq!(
            (&device.diagnosis.channels, &device.parameters.constant[..3]),
            (&whole.diagnosis.channels, &[1, 9, 3][..])
        );
        assert!(device.diagnosis.areas[&None].len() <= 2, "{bad}");
    }
}

#[test]
fn what_is_no_gsd_file_is_named() {
    for (text, cause) in [
        ("hello", "It is no GSD file"),
        ("<ISO15745Profile>", "PROFINET"),
        ("#Profibus_DP\nModel_Name = \"x\"", "no Ident_Number"),
        ("#Profibus_DP\nIdent_Number = 0x12345", "Line 2"),
        (&" ".repeat(8_000_001), "limit of 8.0 MB"),
    ] {
        assert!(say(&Device::parse(text.as_bytes()).unwrap_err()).contains(cause), "{cause}");
    }
}

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn folders_and_archives_within_archives_are_searched() {
    let (folder, file) = (tempfile::tempdir().unwrap(), |ident: u8| {
        format!("#Profibus_DP\nIdent_Number={ident}\nModule=\"m{ident}\" 16").into_bytes()
    });
    let inner = zipped(&[("deep\\C.GSE", &file(3)), ("logo.bmp", b"BM"), ("__MACOSX/._C.GSE", b"\0")]);
    std::fs::create_dir(folder.path().join("sub")).unwrap();
    for (name, bytes) in [
        ("a.gsd", file(1)),
        ("sub/a.GSD", file(1)),
        ("sub/all.zip", zipped(&[("b.gsg", &file(2)), ("more.zip", &inner), ("huge.gsd", &vec![b' '; 9_000_000])])),
        ("broken.gsd", b"nothing".to_vec()),
        ("notes.txt", b"nothing".to_vec()),
    ] {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    let mut library = Library::default();
    let passed_over: Vec<_> = library.add(folder.path(), || true).unwrap().iter().map(say).collect();
    assert!(
        passed_over.len() == 2
            && passed_over[0].contains("broken.gsd")
            && passed_over[1].contains("huge.gsd. It is larger"),
        "{passed_over:?}"
    );
    let found: Vec<_> =
        library.entries().iter().map(|entry| (&*entry.name, &*entry.device().unwrap().modules[0].name)).collect();
    assert_eq!(found, [("a.gsd", "m1"), ("b.gsg", "m2"), ("C.GSE", "m3")]);
    assert_eq!(
        ["sub", "a.gsd", "sub/all.zip", "notes.txt"].map(|name| is_gsd_source(&folder.path().join(name))),
        [true, true, true, false]
    );
    assert!(say(&library.add(tempfile::tempdir().unwrap().path(), || true).unwrap_err()).contains("holds no GSD file"));
}

#[test]
fn the_file_is_chosen_by_its_modules_then_its_language_unless_the_user_chooses() {
    let mut script = Script::new();
    for (name, config) in [("a.gse", "0x13"), ("b.gsg", "0x10"), ("c.gsd", "0x10"), ("d.gse", "0x10")] {
        script.gsd(name, &format!("Model_Name = \"{name}\"\nModule = \"m\" {config}\nEndModule"));
    }
    script.start_as(LOCK, "10").assert_shows(&["GSD file: d.gse"]);
    let (mut slaves, mut decoder) =
        (SlaveTracker::new(Arc::new(Catalog::new(Arc::new(script.library.clone()), "de", [].into()))), Decoder::new());
    script.records.iter().for_each(|(gap, _, bytes)| _ = slaves.follow(decoder.decode(Record::new(*gap, bytes))));
    assert_eq!(slaves.slave(12).unwrap().candidates(), ["b.gsg", "d.gse", "c.gsd", "a.gse"]);

    let choice = script.description.devices.entry(12).or_default();
    (choice.file, choice.profiles) = (Some("A.GSE".into()), [(2, pbscope_decode::device::Profile::Safety)].into());
    script.ask(62, "10").assert_shows(&["Model: a.gse", "Not in the GSD: yes"]);
    let path = script.folder.path().join("saved.rcd");
    RecordingWriter::staged(&path, script.description.clone()).unwrap().finish().unwrap();
    assert_eq!(Recording::open(&path).unwrap().description.devices, script.description.devices);
}

const STATION: &str = r#"Model_Name = "Block"
PrmText = 1
Text(1) = "4 to 20 mA"
EndPrmText
ExtUserPrmData = 1 "Range"
BitArea(0-1) 0 0-2
Prm_Text_Ref = 1
EndExtUserPrmData
ExtUserPrmData = 2 "Delay"
Unsigned16 0 0-999
EndExtUserPrmData
Ext_User_Prm_Data_Ref(0) = 2
Channel_Diag(16) = "Station's own"
Module = "8 DI" 0x10
Ext_User_Prm_Data_Const(0) = 0x11
EndModule
Module = "1 AI" 0x10
Ext_User_Prm_Data_Const(0) = 0x22, 0x00
Ext_User_Prm_Data_Ref(1) = 1
Channel_Diag(16) = "Open loop"
EndModule
Module = "Counter" 0x51, 0x20
EndModule
"#;

#[test]
fn modules_settings_diagnoses_and_data_get_their_names() {
    let mut script = Script::new();
    let parameters = format!("{LOCK} 01 F4 22 01 11");
    script.gsd("block.gsd", STATION).ask(61, &parameters).assert_shows(&["Delay: 500", "!Range"]).reply("");
    script
        .ask(62, "10 51 20 10")
        .assert_shows(&["Name: 1 AI", "Range: 4 to 20 mA (1)", "Name: Counter", "Name: 8 DI"])
        .reply("");
    script.ask(61, &parameters).assert_shows(&["0 1 AI: 22 01", "Range: 4 to 20 mA (1)", "3 8 DI: 11"]).reply("");
    script.exchange("AA", "01 02 03 04 05 06").assert_shows(&[
        "0 1 AI: 01",
        "1 Counter: 02 03 04 05",
        "3 8 DI: 06",
        "Model: Block",
    ]);
    script.diagnosis("08 0C 00 01 47 11 80 40 30 83 40 30").assert_shows(&[
        "Ext_Diag, module 0 “1 AI” channel 0: Open loop, module 3 “8 DI” channel 0: Station's own, ident 0x4711",
    ]);
    script.exchange("AA", "01 02").assert_shows(&["!0 1 AI"]);
    for (expression, frames) in [
        ("prm.setting contains \"20 MA\"", vec![3, 5]),
        ("cfg.module.name == counter", vec![3]),
        ("dx.module == \"8 DI\" && dx.input[5] == 6", vec![8]),
        ("diag.text contains loop", vec![10]),
        ("device.model != Block", vec![]),
    ] {
        assert_eq!(script.matching(expression), frames, "{expression}");
    }
}

#[test]
fn flags_in_the_spare_bits_of_a_number_are_no_part_of_it() {
    let gsd = "ExtUserPrmData=1 \"Length\"\nUnsigned16 0 0-511\nExtUserPrmData=2 \"Flag\"\nBit(3) 0 0-1\nExt_User_Prm_Data_Ref(0)=1\nExt_User_Prm_Data_Ref(0)=2";
    Script::new().gsd("a.gsd", gsd).ask(61, &format!("{LOCK} 08 18")).assert_shows(&["Length: 24", "Flag: 1"]);
}

#[test]
fn modules_that_the_bytes_do_not_tell_apart_are_all_named() {
    Script::new()
        .gsd("block.gsd", STATION)
        .diagnosis(crate::script::WAITING)
        .ask(62, "10")
        .assert_shows(&["Name: 8 DI | 1 AI"]);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_lines_before_a_module_cost_it(
        lines in prop::collection::vec(
            r#"(Module|EndModule|PrmText|Text|ExtUserPrmData|BitArea|Signed32|Slot|UnitDiagType|X_Value|Unit_Diag_Area|Unit_Diag_Bit|F_Ext_User_Prm_Data_Const|Ext_User_Prm_Data_Ref|Ext_Module_Prm_Data_Len)(\((0|7|255|0-7|9-2|99999|é)\))? ?=?( 1| -1| 255| 0-31| 4294967295| "a"| "|,| 0x| é| ;| \\){0,4}"#, 0..12),
    ) {
        let text = format!("#Profibus_DP\nIdent_Number=1\n{}\n\nEndModule\nModule=\"last\" 0x10\nEndModule", lines.join("\n"));
        let device = Device::parse(text.as_bytes()).unwrap();
        prop_assert_eq!(&device.modules.last().unwrap().name, "last");
        prop_assert!(device.warnings.len() <= lines.len() + 1);
    }
}
