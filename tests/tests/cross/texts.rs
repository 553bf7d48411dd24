//! Every text exists in both languages, with the same values in it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use pbscope_decode::fields::{self, Field, FieldType};
use pbscope_decode::protocol::Kind;
use pbscope_decode::text::{Arg, Text};
use pbscope_decode::time::{Baud, Span};
use pbscope_i18n::{Language, Translator};
use pbscope_sim::Scenario;

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder)).unwrap();
    entries
        .map(|entry| entry.unwrap().path())
        .flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] })
        .collect()
}

/// Each message and attribute, with the variables that it uses.
fn catalogue(language: Language) -> BTreeMap<String, BTreeSet<String>> {
    let mut all = BTreeMap::new();
    for path in files_in(&Path::new("i18n/locales").join(language.code())) {
        let (mut message, mut current) = (String::new(), String::new());
        for line in fs::read_to_string(path).unwrap().lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
        {
            let name = line.split_once(" =").map_or("", |(name, _)| name.trim());
            if !line.starts_with(' ') {
                message = name.to_owned();
            }
            if (!line.starts_with(' ') || name.starts_with('.')) && !line.ends_with(" =") {
                current = if name.starts_with('.') { format!("{message}{name}") } else { message.clone() };
                assert!(all.insert(current.clone(), BTreeSet::new()).is_none(), "{current} stands twice");
            }
            let variables = line.split('$').skip(1).map(|rest| rest.split(' ').next().unwrap().to_owned());
            all.entry(current.clone()).or_default().extend(variables);
            // A message passes its values on to one that it names.
            if line.contains("{ cause-stations }") {
                all.entry(current.clone()).or_default().extend(["number", "stations"].map(String::from));
            }
        }
    }
    all.remove("");
    all
}

#[test]
fn both_languages_have_the_same_messages_and_each_one_formats() {
    let english = catalogue(Language::English);
    for &language in Language::ALL {
        let (own, words) = (catalogue(language), Translator::new(language));
        let differing: Vec<_> =
            english.keys().chain(own.keys()).filter(|id| english.get(*id) != own.get(*id)).collect();
        assert!(differing.is_empty(), "{language:?}: {differing:?}");
        for (id, variables) in own {
            let text = variables.into_iter().fold(Text::new(id.clone()), |text, name| text.with(name.leak(), 2u64));
            assert_ne!(words.say(&text), id);
        }
    }
}

#[test]
fn every_id_in_the_code_has_a_message() {
    let known = catalogue(Language::English);
    let families: BTreeSet<_> = known.keys().filter_map(|id| Some(id.split_once('-')?.0)).collect();
    for path in ["app", "cli", "decode", "export", "net", "sim", "i18n"]
        .iter()
        .flat_map(|name| files_in(&Path::new(name).join("src")))
    {
        let source = fs::read_to_string(&path).unwrap();
        let is_id =
            |text: &&str| text.bytes().all(|byte| byte.is_ascii_lowercase() || b"-_.0123456789".contains(&byte));
        for id in source
            .split('"')
            .filter(is_id)
            .filter(|id| id.split_once('-').is_some_and(|(family, _)| families.contains(family)))
        {
            assert!(
                known.contains_key(id) || known.contains_key(&format!("choice-{id}.unnamed")),
                "{id} in {}",
                path.display()
            );
        }
    }
}

#[test]
fn every_field_value_and_kind_has_its_words() {
    let known = catalogue(Language::English);
    let mut texts: Vec<_> = Kind::all().map(|kind| Text::new(format!("kind-{}", kind.stem()))).collect();
    for field in Field::ALL {
        texts.extend([field.label(), field.help()]);
        if let FieldType::Choice(choices) = field.value_type() {
            texts.extend((0..=255).map(|value| choices.text(value)));
        }
    }
    let missing: Vec<_> = texts.iter().map(Text::id).filter(|id| !known.contains_key(*id)).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn the_demo_reads_in_plain_words() {
    let (words, mut headlines) = (Translator::new(Language::English), BTreeSet::new());
    crate::simulated_bus::watch(&Scenario::demo().unwrap(), 10_200, |frame| {
        if fields::tone(frame) > fields::Tone::Normal {
            headlines.insert(words.value(&fields::headline(frame)));
        }
    });
    for wanted in
        ["Ext_Diag, module 1 channel 0: line break, ident 0x7007", "locks the slave, ident 0x7001, watchdog 500 ms"]
    {
        assert!(headlines.contains(wanted), "{wanted} is not in {headlines:?}");
    }
}

#[test]
fn numbers_follow_the_language() {
    let values =
        Arg::List(vec![1_204_311u64.into(), Span::Ns(112_557_460).into(), Baud::STANDARD[4].into(), Arg::Share(0.125)]);
    assert_eq!(Translator::new(Language::English).value(&values), "1,204,311, 112.557 ms, 187.5 kbit/s, 12.5 %");
    assert_eq!(
        Translator::new(Language::Czech).value(&values),
        "1\u{a0}204\u{a0}311, 112,557 ms, 187,5 kbit/s, 12,5 %"
    );
}
