//! The fast filter path, with its page summaries and its shortcuts past the field tree, against a plain one.

use std::collections::{BTreeMap, HashMap};
use std::ops::ControlFlow;
use std::sync::{Arc, LazyLock};

use pbscope_decode::fields::{Field, FieldType, Value, dissect};
use pbscope_decode::files::{Description, Recording, RecordingWriter};
use pbscope_decode::filter::{Direction, Filter, Matches, write_excerpt};
use pbscope_decode::protocol::{Decoder, FrameNo, Kind, Service};
use pbscope_decode::record::{Record, records};
use pbscope_decode::store::{Indexer, Store};
use pbscope_decode::time::Baud;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::{any_frame, finished, seeded, store_of, wrap};

/// All that the plain path knows of a frame: each field's values, and 1 or 0 for a flag.
struct Facts {
    kind: String,
    values: BTreeMap<&'static str, Vec<Option<u64>>>,
}

/// Pages of mixed traffic between pages that each hold one station and one kind, so that skipping has work to do.
static RECORDING: LazyLock<(Arc<Store>, Vec<Facts>)> = LazyLock::new(|| {
    let (mut runner, mut out) = (TestRunner::deterministic(), Vec::new());
    for section in 0..3u8 {
        for _ in 0..700 {
            Record::new(500, &any_frame().new_tree(&mut runner).unwrap().current()).encode(&mut out);
        }
        for at in 0..1100u32 {
            let head = [vec![9, 1, 0x5D ^ (at as u8 & 1) << 5], vec![1, 10, 0x08], vec![11, 1, 0x44]]
                [usize::from(section)]
            .clone();
            Record::new(3000, &wrap([head, vec![(at / 400) as u8; 240]].concat())).encode(&mut out);
        }
    }
    let (mut decoder, mut last_data) = (Decoder::new(), HashMap::new());
    let facts = records(&out).map(|record| {
        let (frame, mut values) = (decoder.decode(record), BTreeMap::<_, Vec<_>>::new());
        for node in dissect(&frame) {
            values.entry(node.field.name()).or_default().push(match node.value {
                Value::Number(number) => Some(number),
                Value::Flag(set) => Some(set.into()),
                Value::Damage(damage) => Some(damage.reason() as u64),
                _ => None,
            });
        }
        let slave = match frame.kind() {
            Kind::Request(Service::DataExchange) => Some((frame.da(), true)),
            Kind::Response(Service::DataExchange) => Some((frame.sa(), false)),
            _ => None,
        };
        let changed = slave.is_some_and(|slave| {
            last_data.insert(slave, frame.data()) != Some(frame.data()) && !frame.data().is_empty()
        });
        let both = ["sa", "da"].iter().filter_map(|name| values.get(name)).flatten().copied().collect();
        values.insert("addr", both);
        let own = [
            ("no", frame.no().0),
            ("len", frame.bytes().len() as u64),
            ("time_bits", frame.time_bits()),
            ("changed", changed.into()),
        ];
        values.extend(own.map(|(name, value)| (name, vec![Some(value)])));
        Facts { kind: frame.kind().to_string(), values }
    });
    let facts = facts.collect();
    (store_of(&out), facts)
});

#[derive(Clone, Debug)]
enum Plain {
    Alone(Field),
    Compare(&'static str, &'static str, u64),
    Kind(String, bool),
    Not(Box<Plain>),
    Both(Box<Plain>, Box<Plain>, bool),
}

impl Plain {
    fn text(&self) -> String {
        match self {
            Self::Alone(field) => field.name().to_owned(),
            Self::Compare(name, operator, number) => format!("{name} {operator} {number}"),
            Self::Kind(kind, equal) => format!("kind {} {kind}", if *equal { "==" } else { "!=" }),
            Self::Not(inner) => format!("!({})", inner.text()),
            Self::Both(left, right, and) => {
                format!("({} {} {})", left.text(), if *and { "&&" } else { "||" }, right.text())
            }
        }
    }

    fn holds(&self, facts: &Facts) -> bool {
        let values = |name: &str| facts.values.get(name).map_or(&[][..], Vec::as_slice).iter();
        match self {
            Self::Alone(field) => {
                values(field.name()).any(|value| field.value_type() != FieldType::Flag || *value == Some(1))
            }
            Self::Compare(name, "!=", number) => {
                values(name).len() > 0 && values(name).all(|value| *value != Some(*number))
            }
            Self::Compare(name, "==", number) => values(name).any(|value| *value == Some(*number)),
            Self::Compare(name, "<", number) => values(name).flatten().any(|value| value < number),
            Self::Compare(name, _, number) => values(name).flatten().any(|value| value >= number),
            Self::Kind(kind, equal) => (facts.kind == *kind || facts.kind.starts_with(&format!("{kind}."))) == *equal,
            Self::Not(inner) => !inner.holds(facts),
            Self::Both(left, right, true) => left.holds(facts) && right.holds(facts),
            Self::Both(left, right, false) => left.holds(facts) || right.holds(facts),
        }
    }
}

fn any_expression() -> impl Strategy<Value = Plain> {
    use prop::sample::select;
    let operator = || select(vec!["==", "!=", "<", ">="]);
    let compare = |names: Vec<&'static str>, numbers: std::ops::Range<u64>| {
        (select(names), operator(), numbers).prop_map(|(name, operator, number)| Plain::Compare(name, operator, number))
    };
    let kinds: Vec<_> = Kind::all().flat_map(|kind| [kind.to_string(), kind.stem().to_owned()]).collect();
    let leaf = prop_oneof![
        4 => compare(vec!["sa", "da", "addr"], 0..13),
        2 => compare(vec!["dsap", "ssap", "fc", "len", "cfg.inputs", "diag.module"], 6..64),
        1 => compare(vec!["no", "request"], 0..6000),
        1 => compare(vec!["time_bits"], 0..12_000_000),
        3 => (select(kinds), any::<bool>()).prop_map(|(kind, equal)| Plain::Kind(kind, equal)),
        2 => select(vec![Field::Retry, Field::Changed, Field::Error, Field::Data, Field::DiagCfgFault]).prop_map(Plain::Alone),
    ];
    leaf.prop_recursive(3, 6, 2, |inner| {
        prop_oneof![
            1 => inner.clone().prop_map(|inner| Plain::Not(inner.into())),
            3 => (inner.clone(), inner, any::<bool>()).prop_map(|(left, right, and)| Plain::Both(left.into(), right.into(), and)),
        ]
    })
}

fn all_rows(matches: &Matches, count: u64) -> Vec<u64> {
    let mut rows = Vec::new();
    while (rows.len() as u64) < count {
        let more = matches.rows(rows.len() as u64..count).unwrap();
        assert!(!more.is_empty());
        rows.extend(more.iter().map(|stored| stored.no().0));
    }
    rows
}

fn both_ways(plain: &Plain) -> (Filter, Vec<u64>) {
    let wanted = (1..).zip(&RECORDING.1).filter(|(_, facts)| plain.holds(facts)).map(|(no, _)| no).collect();
    (Filter::parse(&plain.text(), &Description::default()).unwrap(), wanted)
}

#[test]
fn no_field_is_ruled_out_for_a_kind_of_frame_that_has_it() {
    let (mut runner, mut decoder) = (TestRunner::deterministic(), Decoder::new());
    let present = |field: &Field| {
        let text = if field.value_type() == FieldType::Flag {
            format!("{} in {{true, false}}", field.name())
        } else {
            field.name().into()
        };
        (*field, Filter::parse(&text, &Description::default()).unwrap())
    };
    let filters: HashMap<_, _> = Field::ALL.iter().map(present).collect();
    for _ in 0..5000 {
        let bytes = any_frame().new_tree(&mut runner).unwrap().current();
        let frame = decoder.decode(Record::new(400, &bytes));
        dissect(&frame).iter().for_each(|node| assert!(filters[&node.field].matches(&frame), "{node:?}"));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, ..seeded() })]

    #[test]
    fn the_fast_path_agrees_with_the_plain_one(plain in any_expression(), from in 1u64..5400) {
        let (store, (filter, wanted)) = (&RECORDING.0, both_ways(&plain));
        let matches = Matches::start(store, filter.clone(), || {});
        let count = finished(store, || matches.count());
        prop_assert_eq!(&all_rows(&matches, count), &wanted);

        let rank = matches.rank(FrameNo(from)).unwrap().unwrap();
        prop_assert_eq!((rank.row as usize, rank.matches), (wanted.partition_point(|&no| no < from), wanted.contains(&from)));
        let find = |direction| filter.find(store, FrameNo(from), direction, |_| true).unwrap().map(|no| no.0);
        prop_assert_eq!(find(Direction::Next), wanted.iter().find(|&&no| no > from).or(wanted.first()).copied());
        prop_assert_eq!(find(Direction::Previous), wanted.iter().rfind(|&&no| no < from).or(wanted.last()).copied());
        let mut visited = 0;
        filter.for_each(store, |_| true, |_| { visited += 1; ControlFlow::Continue(()) }).unwrap();
        prop_assert_eq!(visited, wanted.len());
    }
}

#[test]
fn the_matches_follow_a_growing_recording() {
    let folder = tempfile::tempdir().unwrap();
    let mut writer = RecordingWriter::live(&folder.path().join("live.rcd"), Description::default()).unwrap();
    let store = Arc::new(Store::new(writer.recording().open_data().unwrap()));
    let mut indexer = Indexer::new(Arc::clone(&store));
    let matches = Matches::start(&store, Filter::parse("sa == 7", &Description::default()).unwrap(), || {});
    for round in 1..=6 {
        writer.append(&[0, 3, 70, 0xDC, 2, 2].repeat(9999)).unwrap();
        writer.append(&[0, 3, 70, 0xDC, 2, 7]).unwrap();
        while indexer.advance(|_| {}).unwrap() {}
        assert_eq!(finished(&store, || matches.count()), round);
    }
    assert_eq!(all_rows(&matches, 6), [10_000, 20_000, 30_000, 40_000, 50_000, 60_000]);
    assert_eq!(store.frame_at(70 * 45_000 - 1).unwrap(), Some(FrameNo(45_001)));
    assert_eq!(store.frame_at(u64::MAX).unwrap(), Some(FrameNo(60_000)));
}

#[test]
fn an_excerpt_keeps_its_times_and_bookmarks() {
    let folder = tempfile::tempdir().unwrap();
    let mut description = Description::new(Baud::new(9600));
    description.start = "2026-03-01T08:00:00+01:00".parse().ok();
    description.bookmarks = [(FrameNo(1), "left out".into()), (FrameNo(5), "kept <here>".into())].into();
    let mut writer = RecordingWriter::staged(&folder.path().join("whole.rcd"), description).unwrap();
    (1..=5).for_each(|sa| writer.push(&Record::new(4800, &[0xDC, 2, sa])).unwrap());
    let whole = writer.finish().unwrap();
    let store = store_of(&std::fs::read(&whole.data_path).unwrap());

    let (filter, path) = (Filter::parse("sa in {3, 5}", &whole.description).unwrap(), folder.path().join("part.rcd"));
    assert!(write_excerpt(&whole, &store, &filter, &path, |_| false).unwrap().is_none() && !path.exists());
    write_excerpt(&whole, &store, &filter, &path, |_| true).unwrap();
    let (part, mut frames) = (Recording::open(&path).unwrap(), Vec::new());
    part.for_each_frame(|frame| frames.push((frame.sa(), frame.time_bits()))).unwrap();
    assert_eq!(frames, [(Some(3), 0), (Some(5), 9600)]);
    assert_eq!(part.description.start, "2026-03-01T08:00:01+01:00".parse().ok());
    assert_eq!(part.description.bookmarks, [(FrameNo(2), "kept <here>".into())].into());
    assert_eq!(part.notices.iter().map(|text| text.id()).collect::<Vec<_>>(), ["notice-excerpt"]);
}
