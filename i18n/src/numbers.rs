//! Numbers, times and rates as each language writes them.

use pbscope_decode::time::{Baud, Span};

use crate::{Language, Translator};

pub(crate) fn grouped(number: u64, language: Language) -> String {
    let separator = if language == Language::Czech { '\u{a0}' } else { ',' };
    let digits = number.to_string();
    let mut text = String::new();
    for (at, digit) in digits.chars().enumerate() {
        text.extend((at > 0 && (digits.len() - at).is_multiple_of(3)).then_some(separator));
        text.push(digit);
    }
    text
}

impl Translator {
    /// A count with its thousands marked.
    pub fn count(&self, number: u64) -> String {
        grouped(number, self.language())
    }

    /// A number with so many decimal places.
    pub fn decimal(&self, number: f64, places: usize) -> String {
        self.with_decimal_mark(format!("{number:.places$}"))
    }

    /// A share from 0 to 1 in per cent.
    pub fn percent(&self, share: f64) -> String {
        self.decimal(share * 100.0, 1) + " %"
    }

    /// A rate such as `187.5 kbit/s`.
    pub fn baud(&self, baud: Baud) -> String {
        let (factor, unit) = if baud.get() < 1_000_000 { (1e3, "kbit/s") } else { (1e6, "Mbit/s") };
        self.with_decimal_mark(format!("{} {unit}", f64::from(baud.get()) / factor))
    }

    /// A length of time in the unit that suits it, with three decimals: `112.557 ms`.
    pub fn span(&self, span: Span) -> String {
        match span {
            Span::Bits(bits) => self.count(bits) + " Tbit",
            Span::Ns(ns @ ..1_000_000) => self.decimal(ns as f64 / 1e3, 3) + " µs",
            Span::Ns(ns @ ..1_000_000_000) => self.decimal(ns as f64 / 1e6, 3) + " ms",
            Span::Ns(ns @ ..600_000_000_000) => self.decimal(ns as f64 / 1e9, 3) + " s",
            Span::Ns(ns) => {
                let seconds = ns / 1_000_000_000;
                format!("{} h {:02} min {:02} s", seconds / 3600, seconds / 60 % 60, seconds % 60)
            }
        }
    }

    /// A time for a column of times: seconds to the microsecond, or bit times, without the unit.
    pub fn clock(&self, span: Span) -> String {
        match span {
            Span::Bits(bits) => bits.to_string(),
            Span::Ns(ns) => {
                let micros = ns.saturating_add(500) / 1000;
                self.with_decimal_mark(format!("{}.{:06}", micros / 1_000_000, micros % 1_000_000))
            }
        }
    }

    /// How often something with this period happens; `None` without a baud rate.
    pub fn frequency(&self, period: Span) -> Option<String> {
        period.ns().filter(|&ns| ns > 0).map(|ns| self.decimal(1e9 / ns as f64, 1) + " Hz")
    }

    fn with_decimal_mark(&self, text: String) -> String {
        if self.language() == Language::Czech { text.replace('.', ",") } else { text }
    }
}
