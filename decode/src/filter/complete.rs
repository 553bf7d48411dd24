//! What could be typed next at the cursor.

use std::ops::Range;

use super::lexer::{Sort, Token, tokens};
use super::value_names;
use crate::fields::{Field, FieldType};
use crate::files::Description;
use crate::text::Text;

/// One way to go on.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Suggestion {
    /// What to put in.
    pub text: String,
    /// What it means.
    pub meaning: Option<Text>,
}

/// The ways to go on at a cursor.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Completion {
    /// The bytes of the expression that a suggestion replaces.
    pub place: Range<usize>,
    /// Those that start with what is typed come first, then those that contain it.
    pub suggestions: Vec<Suggestion>,
}

/// Completes the field name or the value at this byte of an expression.
pub fn complete(text: &str, cursor: usize, recording: &Description) -> Completion {
    let mut before = tokens(text);
    before.retain(|token| token.place.start < cursor);
    let is_word = |token: &mut Token<'_>| {
        cursor <= token.place.end && token.text.starts_with(char::is_alphanumeric) && token.sort != Sort::Quoted
    };
    let place = before.pop_if(is_word).map_or(cursor..cursor, |word| word.place);
    let typed = text.get(place.clone()).unwrap_or_default().to_lowercase();
    let mut suggestions = match before.last().map(|token| token.sort) {
        None | Some(Sort::And | Sort::Or | Sort::Not | Sort::Sign('(')) if !typed.is_empty() => field_names(),
        Some(Sort::Compare(_) | Sort::Sign('{' | ',')) => values(&before, recording),
        _ => Vec::new(),
    };
    suggestions.retain(|suggestion| suggestion.text.to_lowercase().contains(&typed));
    suggestions.sort_by_key(|suggestion| (suggestion.text != typed, !suggestion.text.starts_with(&typed)));
    if matches!(suggestions.as_slice(), [only] if only.text == typed) {
        suggestions.clear();
    }
    Completion { place, suggestions }
}

fn field_names() -> Vec<Suggestion> {
    Field::ALL.iter().map(|field| Suggestion { text: field.name().to_owned(), meaning: Some(field.label()) }).collect()
}

fn values(before: &[Token<'_>], recording: &Description) -> Vec<Suggestion> {
    let up_to_operator = before.iter().rev().skip_while(|token| !matches!(token.sort, Sort::Compare(_) | Sort::In));
    let field = up_to_operator
        .filter(|token| token.sort == Sort::Word)
        .find_map(|token| Field::named(&token.text.to_lowercase()));
    let plain = |text: String| Suggestion { text, meaning: None };
    match field.map(Field::value_type) {
        Some(FieldType::Address) => recording
            .names
            .iter()
            .map(|(address, name)| Suggestion { text: address.to_string(), meaning: Some(Text::literal(name)) })
            .collect(),
        Some(FieldType::Choice(choices)) => {
            let entries = choices.entries().iter();
            entries
                .map(|&(value, name)| Suggestion { text: name.to_owned(), meaning: Some(choices.text(value.into())) })
                .collect()
        }
        Some(other) => value_names(other).into_iter().map(plain).collect(),
        None => Vec::new(),
    }
}
