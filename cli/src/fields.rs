//! The verb `fields`, which also makes `docs/fields.md`.

use std::io::{self, Write};

use pbscope_decode::fields::{Field, FieldType};
use pbscope_decode::filter::value_names;
use pbscope_decode::text::Text;
use pbscope_i18n::Translator;

use crate::console::{Console, Outcome, Stop};

pub(crate) fn run(console: &Console) -> Outcome {
    let words = &*console.words;
    let mut lines = vec![format!("# {}", words.get("reference-title")), String::new(), words.get("reference-intro")];
    for (at, &field) in Field::ALL.iter().enumerate() {
        if at == 0 || field.value_type() == FieldType::Group {
            let title = if at == 0 { words.get("reference-frame") } else { words.say(&field.label()) };
            lines.push(format!("\n## {title}\n\n| {} |\n|---|---|---|---|", words.get("reference-columns")));
        }
        lines.push(row(field, words));
    }
    writeln!(io::stdout(), "{}", lines.join("\n")).map_err(Stop::output)
}

fn row(field: Field, words: &Translator) -> String {
    let id = match field.value_type() {
        FieldType::Group => "reference-group",
        FieldType::Flag => "reference-flag",
        FieldType::Address => "reference-address",
        FieldType::Bytes => "reference-bytes",
        FieldType::Text | FieldType::Words | FieldType::Named => "reference-text",
        FieldType::Time => "reference-time",
        FieldType::Choice(_) | FieldType::Kind | FieldType::Service => "reference-name",
        _ => "reference-number",
    };
    let sort = if field.repeats() { Text::new("reference-repeats").with("type", Text::new(id)) } else { Text::new(id) };
    let names =
        value_names(field.value_type()).into_iter().filter(|name| id == "reference-name" && !name.contains('.'));
    let names: Vec<_> = names.map(|name| format!("`{name}`")).collect();
    let meaning = format!("{} {}", words.say(&field.help()), names.join(", "));
    format!("| `{}` | {} | {} | {} |", field.name(), words.say(&field.label()), words.say(&sort), meaning.trim_end())
}
