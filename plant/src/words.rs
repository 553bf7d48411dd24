//! The analyzer's texts, with the service's own added. Those are kept here so that the analyzer does not load them.

use std::sync::LazyLock;

use pbscope_i18n::{Language, Translator};

pub(crate) fn in_language(language: Language) -> &'static Translator {
    static ENGLISH: LazyLock<Translator> =
        LazyLock::new(|| Translator::with_messages(Language::English, include_str!("../locales/en.ftl")));
    static CZECH: LazyLock<Translator> =
        LazyLock::new(|| Translator::with_messages(Language::Czech, include_str!("../locales/cs.ftl")));
    if language == Language::Czech { &CZECH } else { &ENGLISH }
}

/// Goes through decimal digits, so that 12.34 does not become 12.340000152587891.
pub(crate) fn widened(single: f32) -> f64 {
    single.to_string().parse().unwrap_or(single.into())
}

/// To twelve digits, so that 0.1 times 3 is 0.3.
pub(crate) fn rounded(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value)
}

/// With every digit that it has.
pub(crate) fn plain_number(value: f64) -> String {
    if value == 0.0 || (1e-6..1e15).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

/// The same with the language's decimal mark.
pub(crate) fn number(words: &Translator, value: f64) -> String {
    let text = plain_number(value);
    if words.language() == Language::Czech { text.replace('.', ",") } else { text }
}

/// Text from outside as one line of at most so many characters, which every database and the log can take.
pub(crate) fn tidy(text: &str, most: usize) -> String {
    text.chars().map(|letter| if letter.is_control() { ' ' } else { letter }).take(most).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;
    use std::fs;
    use std::path::Path;

    use pbscope_decode::text::Text;

    use super::*;

    /// Each message and attribute, with the variables that it uses.
    fn catalogue(source: &str) -> Vec<(String, BTreeSet<&str>)> {
        let (mut all, mut message) = (Vec::<(String, BTreeSet<&str>)>::new(), "");
        for line in source.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let name = line.split_once(" =").map_or("", |(name, _)| name.trim());
            message = if line.starts_with(' ') { message } else { name };
            if name.starts_with('.') || !line.starts_with(' ') && !line.ends_with(" =") {
                all.push((if name == message { name.to_owned() } else { format!("{message}{name}") }, BTreeSet::new()));
            }
            all.last_mut().unwrap().1.extend(line.split('$').skip(1).map(|rest| rest.split(' ').next().unwrap()));
        }
        all
    }

    fn code_in(folder: &Path) -> String {
        let read =
            |path: std::path::PathBuf| if path.is_dir() { code_in(&path) } else { fs::read_to_string(path).unwrap() };
        fs::read_dir(folder).unwrap().map(|entry| read(entry.unwrap().path())).collect()
    }

    #[test]
    fn both_languages_have_every_text_that_the_code_names_and_no_other() {
        let english = catalogue(include_str!("../locales/en.ftl"));
        assert_eq!(english, catalogue(include_str!("../locales/cs.ftl")));
        let code = code_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
        let literals: BTreeSet<_> = code.split('"').map(|text| text.trim_start_matches('#')).collect();
        for (id, variables) in &english {
            let text = variables.iter().fold(Text::new(id.clone()), |text, name| text.with(name, 2u64));
            Language::ALL.iter().for_each(|language| assert_ne!(in_language(*language).say(&text), *id));
            assert!(literals.contains(&**id) || id.contains('.') || id.starts_with("setting-"), "{id} is not used");
        }
        let families: BTreeSet<_> = english.iter().filter_map(|(id, _)| Some(id.split_once('-')?.0)).collect();
        let is_id =
            |text: &&&str| text.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-') && !text.ends_with('-');
        for id in literals
            .iter()
            .filter(is_id)
            .filter(|id| id.split_once('-').is_some_and(|(family, _)| families.contains(family)))
        {
            assert!(english.iter().any(|(known, _)| known == id) || *id == "plant-demo", "{id} has no text");
        }
    }
}
