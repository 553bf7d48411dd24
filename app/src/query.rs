//! What the user filters by: an expression, and any number of named filters.

use pbscope_decode::files::Description;
use pbscope_decode::filter::{Filter, FilterError};
use pbscope_decode::text::Text;

use crate::settings::Settings;

pub(crate) const BUILT_IN: [(&str, &str); 5] = [
    ("named-no-routine", "!(kind in {token, fdl_status})"),
    ("named-no-cyclic", "!(service == data_exchange)"),
    ("named-problems", "problem"),
    ("named-start-ups", "service in {slave_diag, set_prm, set_ext_prm, chk_cfg, get_cfg, set_slave_add}"),
    ("named-changed", "changed"),
];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Named {
    pub(crate) label: Text,
    pub(crate) expression: String,
}

impl Named {
    pub(crate) fn own(name: &str, expression: &str) -> Self {
        Self { label: Text::literal(name), expression: expression.to_owned() }
    }

    /// The built-in ones, then the user's.
    pub(crate) fn all(settings: &Settings) -> impl Iterator<Item = Self> {
        let built_in = BUILT_IN
            .into_iter()
            .map(|(id, expression)| Self { label: Text::new(id), expression: expression.to_owned() });
        built_in.chain(settings.filters.iter().map(|saved| Self::own(&saved.name, &saved.expression)))
    }
}

/// It outlives the recording, so that the next one is seen through the same filter.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Query {
    pub(crate) expression: String,
    pub(crate) named: Vec<Named>,
    /// A frame has to pass only one of the named filters.
    pub(crate) any: bool,
}

impl Query {
    pub(crate) fn is_empty(&self) -> bool {
        self.expression.is_empty() && self.named.is_empty()
    }

    /// All of it as one expression.
    pub(crate) fn text(&self) -> String {
        let named: Vec<_> = self.named.iter().map(|named| named.expression.as_str()).collect();
        joined(&[&joined(&named, if self.any { "||" } else { "&&" }), &self.expression], "&&")
    }

    pub(crate) fn filter(&self, recording: &Description) -> Result<Filter, FilterError> {
        Filter::parse(&self.text(), recording)
    }
}

/// Joins expressions, with brackets around those that could bind more loosely than the operator.
pub(crate) fn joined(parts: &[&str], operator: &str) -> String {
    let parts: Vec<_> = parts.iter().map(|part| part.trim()).filter(|part| !part.is_empty()).collect();
    let has_or = |part: &str| {
        part.contains("||") || part.split(|c: char| !c.is_alphanumeric()).any(|word| word.eq_ignore_ascii_case("or"))
    };
    let bracketed =
        |part: &&str| if parts.len() > 1 && has_or(part) { format!("({part})") } else { (*part).to_owned() };
    parts.iter().map(bracketed).collect::<Vec<_>>().join(&format!(" {operator} "))
}
