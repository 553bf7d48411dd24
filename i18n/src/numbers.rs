//! Numbers, times and rates as each language writes them.

use pbscope_decode::protocol::Frame;
use pbscope_decode::text::spaced_hex;
use pbscope_decode::time::{Baud, Span};

use crate::{Language, Translator};

/// How addresses, codes and bytes are written. Counts and times are always decimal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Radix {
    /// Addresses and SAPs in decimal; bytes and ident numbers in hex.
    #[default]
    Usual,
    /// All in decimal.
    Decimal,
    /// All in hex.
    Hex,
}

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

    /// An address or a code that is usually decimal.
    pub fn code(&self, number: u64) -> String {
        if self.radix == Radix::Hex { format!("0x{number:02X}") } else { number.to_string() }
    }

    /// A code that is usually hex, with so many digits.
    pub fn hex(&self, number: u64, digits: usize) -> String {
        if self.radix == Radix::Decimal { number.to_string() } else { format!("0x{number:0digits$X}") }
    }

    /// A string of bytes.
    pub fn bytes(&self, bytes: &[u8]) -> String {
        match self.radix {
            Radix::Decimal => bytes.iter().map(u8::to_string).collect::<Vec<_>>().join(" "),
            _ => spaced_hex(bytes),
        }
    }

    /// A frame's source and destination, as in `  2 → 26`, lined up on the arrow.
    pub fn route(&self, frame: &Frame<'_>) -> String {
        frame
            .addresses()
            .map(|(sa, da)| format!("{:>3} → {}", self.code(sa.into()), self.code(da.into())))
            .unwrap_or_default()
    }

    /// A frame's source and destination SAP, as in `62→60`; empty between the default SAPs.
    pub fn saps(&self, frame: &Frame<'_>) -> String {
        let number = |sap: Option<u8>| sap.map_or_else(|| "-".to_owned(), |sap| self.code(sap.into()));
        match (frame.ssap(), frame.dsap()) {
            (None, None) => String::new(),
            (ssap, dsap) => format!("{}→{}", number(ssap), number(dsap)),
        }
    }

    /// A number with so many decimal places.
    pub fn decimal(&self, number: f64, places: usize) -> String {
        self.with_decimal_mark(format!("{number:.places$}"))
    }

    /// With as many digits as tell it from its neighbours.
    pub(crate) fn float(&self, number: f32) -> String {
        let plain = number == 0.0 || (1e-4..1e9).contains(&number.abs());
        self.with_decimal_mark(if plain { number.to_string() } else { format!("{number:e}") })
    }

    /// A share from 0 to 1 in per cent.
    pub fn percent(&self, share: f64) -> String {
        self.decimal(share * 100.0, 1) + " %"
    }

    /// A size such as `1.5 MB`, in powers of 1,000.
    pub fn size(&self, bytes: u64) -> String {
        let units = [(1_000_000_000_000, "TB"), (1_000_000_000, "GB"), (1_000_000, "MB"), (1_000, "kB")];
        match units.into_iter().find(|(factor, _)| bytes >= *factor) {
            Some((factor, unit)) => format!("{} {unit}", self.decimal(bytes as f64 / factor as f64, 1)),
            None => format!("{bytes} B"),
        }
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
