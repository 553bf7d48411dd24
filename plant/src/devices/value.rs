//! Turns an element's bytes into what people read, and what they type back into bytes.

use pbscope_decode::fields::{Field, FieldType};
use pbscope_decode::protocol::pa;
use pbscope_decode::text::{Arg, Text, spaced_hex};
use pbscope_i18n::Translator;
use serde_json::Value;

use super::calendar::{read_time, write_time};
use super::layout::{Element, Format};
use crate::words::{rounded, tidy, widened};

pub(crate) fn unsigned(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

pub(super) fn scaled(value: f64, scale: Option<f64>) -> f64 {
    scale.map_or(value, |scale| rounded(value * scale))
}

pub(crate) fn parse_hex(text: &str) -> Option<Vec<u8>> {
    let digits: Option<Vec<u8>> =
        text.chars().filter(|letter| !" :-".contains(*letter)).map(|digit| Some(digit.to_digit(16)? as u8)).collect();
    let digits = digits?;
    let (pairs, rest) = digits.as_chunks();
    rest.is_empty().then(|| pairs.iter().map(|[high, low]| high << 4 | low).collect())
}

pub(super) fn unit_symbol(code: u64) -> Option<&'static str> {
    pa::unit_symbol(code.try_into().ok()?)
}

impl Element {
    /// Its part of a parameter's bytes.
    pub(crate) fn of<'a>(&self, data: &'a [u8]) -> &'a [u8] {
        data.get(self.bytes.clone()).unwrap_or_default()
    }

    pub(crate) fn is_number(&self) -> bool {
        use Format::*;
        matches!(self.format, Signed | Unsigned | Float | Enumerated | BitEnumerated | Unit | Status)
    }

    fn whole(&self, bytes: &[u8]) -> i128 {
        let (number, bits) = (i128::from(unsigned(bytes)), 8 * bytes.len().min(8));
        if self.format == Format::Signed && bytes.first().is_some_and(|first| *first >= 0x80) {
            number - (1 << bits)
        } else {
            number
        }
    }

    /// Scaled. It may be NaN or infinite.
    pub(crate) fn number(&self, bytes: &[u8]) -> Option<f64> {
        let value = match (self.format, bytes) {
            (Format::Float, &[a, b, c, d]) => widened(f32::from_be_bytes([a, b, c, d])),
            (Format::Float, _) => f64::from_be_bytes(bytes.try_into().ok()?),
            _ => Some(self.whole(bytes) as f64).filter(|_| self.is_number())?,
        };
        Some(scaled(value, self.scale))
    }

    pub(crate) fn to_json(&self, bytes: &[u8]) -> Value {
        match self.format {
            Format::Password => Value::Null,
            _ if !self.is_number() => self.text(bytes).into(),
            _ if self.format == Format::Float || self.scale.is_some() => self.number(bytes).into(),
            Format::Signed => (self.whole(bytes) as i64).into(),
            _ => unsigned(bytes).into(),
        }
    }

    /// As it would be typed.
    pub(crate) fn text(&self, bytes: &[u8]) -> String {
        match self.format {
            Format::Password => String::new(),
            Format::Ascii => {
                let letters: String =
                    bytes.iter().take_while(|byte| **byte != 0).map(|&byte| char::from(byte)).collect();
                tidy(&letters, bytes.len()).trim_end().to_owned()
            }
            Format::BitEnumerated | Format::Status => format!("0x{:01$X}", unsigned(bytes), 2 * bytes.len()),
            _ if self.format == Format::Float || self.scale.is_some() => {
                self.number(bytes).map(crate::words::plain_number).unwrap_or_default()
            }
            _ if self.is_number() => self.whole(bytes).to_string(),
            format => read_time(format, bytes).unwrap_or_else(|| spaced_hex(bytes)),
        }
    }

    /// The same with the language's decimal mark.
    pub(crate) fn text_in(&self, words: &Translator, bytes: &[u8]) -> String {
        match self.number(bytes).filter(|_| self.format == Format::Float || self.scale.is_some()) {
            Some(number) => crate::words::number(words, number),
            None => self.text(bytes),
        }
    }

    /// What a code stands for.
    pub(crate) fn meaning(&self, bytes: &[u8]) -> Option<Arg> {
        let code = unsigned(bytes);
        match (self.format, Field::PaStatus.value_type()) {
            (Format::Unit, _) => unit_symbol(code).map(Arg::from),
            (Format::Status, FieldType::Choice(statuses)) => Some(statuses.text(code & 0xFC).into()),
            (Format::BitEnumerated, _) => {
                let set = self.choices.iter().filter(|(bits, _)| *bits != 0 && code & bits == *bits);
                Some(set.map(|(_, text)| text.clone().into()).collect::<Vec<Arg>>())
                    .filter(|set| !set.is_empty())
                    .map(Arg::List)
            }
            _ => self.choices.iter().find(|(known, _)| *known == code).map(|(_, text)| text.clone().into()),
        }
    }

    fn fit_whole(&self, value: i128) -> Result<Vec<u8>, Text> {
        let size = self.bytes.len().min(8);
        let (least, most) = if self.format == Format::Signed {
            (-(1 << (8 * size - 1)), (1 << (8 * size - 1)) - 1)
        } else {
            (0, (1 << (8 * size)) - 1)
        };
        let bytes = value.to_be_bytes().into_iter().skip(16 - size).collect();
        if (least..=most).contains(&value) {
            Ok(bytes)
        } else {
            Err(self.range().unwrap_or_else(|| self.outside(&[(least as f64, most as f64)])))
        }
    }

    fn outside(&self, ranges: &[(f64, f64)]) -> Text {
        let end = |value: f64| crate::words::plain_number(scaled(value, self.scale)).replace("inf", "∞");
        Text::new("value-range").with(
            "range",
            ranges.iter().map(|(least, most)| format!("{} … {}", end(*least), end(*most)).into()).collect::<Vec<Arg>>(),
        )
    }

    /// What its description allows, in words.
    pub(crate) fn range(&self) -> Option<Text> {
        (!self.ranges.is_empty()).then(|| self.outside(&self.ranges))
    }

    /// The bytes of a number as the device has it, before scaling.
    pub(super) fn encode_raw(&self, raw: f64) -> Result<Vec<u8>, Text> {
        match self.format {
            Format::Float if self.bytes.len() == 8 && raw.is_finite() => Ok(raw.to_be_bytes().into()),
            Format::Float if (raw as f32).is_finite() => Ok((raw as f32).to_be_bytes().into()),
            Format::Float => Err(self.outside(&[(-3.4e38, 3.4e38)])),
            _ if (raw - raw.round()).abs() <= 1e-6 => self.fit_whole(raw.round() as i128),
            _ => Err(Text::new("value-step").with("step", crate::words::plain_number(self.scale.unwrap_or(1.0).abs()))),
        }
    }

    fn encode(&self, text: &str) -> Result<Vec<u8>, Text> {
        let (size, word) = (self.bytes.len(), text.trim());
        let whole = || match word.strip_prefix("0x").or(word.strip_prefix("0X")) {
            Some(digits) => i128::from_str_radix(digits, 16).ok(),
            None => word.parse().ok(),
        };
        match self.format {
            Format::Password if text.is_empty() => Err(Text::new("value-password")),
            Format::Ascii | Format::Password => {
                let letters: Option<Vec<u8>> =
                    text.chars().map(|letter| u8::try_from(letter).ok().filter(|_| !letter.is_control())).collect();
                let mut bytes =
                    letters.filter(|bytes| bytes.len() <= size).ok_or(Text::new("value-text").with("most", size))?;
                bytes.resize(size, b' ');
                Ok(bytes)
            }
            Format::Bytes => {
                parse_hex(word).filter(|bytes| bytes.len() == size).ok_or(Text::new("value-bytes").with("count", size))
            }
            Format::Date | Format::DateAndTime | Format::Time => {
                write_time(self.format, word).ok_or(Text::new("value-time"))
            }
            Format::Unit if let Some((code, _)) = pa::units().find(|(_, symbol)| *symbol == word) => {
                self.fit_whole(code.into())
            }
            _ if let Some(value) = whole().filter(|_| self.format != Format::Float && self.scale.is_none()) => {
                self.fit_whole(value)
            }
            _ => {
                // 1,000 is one in Czech and a thousand in English, so it is neither here.
                let is_ambiguous = word
                    .split_once(',')
                    .is_some_and(|(before, after)| after.len() == 3 && before.trim_start_matches('-') != "0");
                let number =
                    word.replace(',', ".").parse::<f64>().ok().filter(|number| number.is_finite() && !is_ambiguous);
                self.encode_raw(number.ok_or(Text::new("value-number"))? / self.scale.unwrap_or(1.0))
            }
        }
    }

    /// Whether the description allows these bytes.
    pub(super) fn allows(&self, bytes: &[u8]) -> Result<(), Text> {
        let (code, is_single) = (unsigned(bytes), self.format == Format::Float && bytes.len() == 4);
        let all_bits = self.choices.iter().fold(0, |all, (bits, _)| all | bits);
        let is_listed = match self.format {
            _ if self.choices.is_empty() => true,
            Format::Enumerated => self.choices.iter().any(|(known, _)| *known == code),
            Format::BitEnumerated => code & !all_bits == 0,
            _ => true,
        };
        // A limit of 0.1 must let in the float that is nearest to it.
        let limit = |value: f64| if is_single { f64::from(value as f32) } else { value };
        let raw = Self { scale: None, ..self.clone() }.number(bytes).map(limit);
        if !is_listed {
            Err(Text::new("value-choice").with(
                "choices",
                self.choices.iter().map(|(code, _)| Arg::Literal(code.to_string())).collect::<Vec<_>>(),
            ))
        } else if raw.is_some_and(|raw| {
            !self.ranges.is_empty()
                && !self.ranges.iter().any(|(least, most)| (limit(*least)..=limit(*most)).contains(&raw))
        }) {
            Err(self.outside(&self.ranges))
        } else {
            Ok(())
        }
    }

    /// Checks what was typed against the access, the type and the range.
    pub(crate) fn parse(&self, text: &str) -> Result<Vec<u8>, Text> {
        let bytes = if self.is_writable { self.encode(text) } else { Err(Text::new("value-read-only")) };
        bytes
            .and_then(|bytes| self.allows(&bytes).map(|()| bytes))
            .map_err(|cause| Text::new("value-of").with("name", &*self.label).with("cause", cause))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn element(format: Format, size: usize) -> Element {
        Element { is_writable: true, ..Element::new("x", format, 0..size) }
    }

    #[test]
    fn each_type_reads_and_writes_its_bytes() {
        for (format, text, hex) in [
            (Format::Signed, "-2", "FF FF FE"),
            (Format::Unsigned, "18446744073709551615", "FF FF FF FF FF FF FF FF"),
            (Format::Float, "12.34", "41 45 70 A4"),
            (Format::Float, "-0.1", "BF B9 99 99 99 99 99 9A"),
            (Format::BitEnumerated, "0x0102", "01 02"),
            (Format::Ascii, "°C x", "B0 43 20 78 20"),
            (Format::Bytes, "00 AB", "00 AB"),
            // A Sunday, the seventh day.
            (Format::DateAndTime, "2026-03-01 08:30:01.500", "05 DC 1E 08 E1 03 1A"),
            (Format::Date, "2026-03-01", "01 03 7E"),
            (Format::Time, "1984-01-03 00:00:01", "00 00 03 E8 00 02"),
        ] {
            let bytes = parse_hex(hex).unwrap();
            let element = element(format, bytes.len());
            assert_eq!((element.text(&bytes), element.parse(text)), (text.to_owned(), Ok(bytes)));
        }
    }

    #[test]
    fn a_value_is_checked_against_type_range_step_and_access() {
        let said = |element: &Element, text| {
            element.parse(text).map_err(|cause| crate::words::in_language(Default::default()).say(&cause))
        };
        let tenths =
            Element { scale: Some(0.1), ranges: vec![(0.0, 600.0), (999.0, 999.0)], ..element(Format::Unsigned, 2) };
        assert_eq!(["0,3", "60", "99.9"].map(|text| said(&tenths, text).unwrap()), [[0, 3], [2, 88], [3, 231]]);
        let small = Element { ranges: vec![(f64::NEG_INFINITY, 0.1)], ..element(Format::Float, 4) };
        assert!(said(&small, "0.1").is_ok());
        let choice = Element {
            choices: vec![(1, Text::literal("on")), (4, Text::literal("off"))],
            ..element(Format::Enumerated, 1)
        };
        for (element, text, expected) in [
            (&tenths, "60.1", "0 … 60, 99.9 … 99.9"),
            (&tenths, "-1", "0 … 60,"),
            (&tenths, "0.25", "steps of 0.1"),
            (&small, "0.11", "-∞ … 0.1"),
            (&small, "NaN", "a number"),
            (&small, "-1,000", "a number"),
            (&small, "-1e39", "within"),
            (&choice, "2", "1, 4"),
            (&Element { format: Format::BitEnumerated, ..choice.clone() }, "0x07", "1, 4"),
            (&element(Format::Signed, 1), "128", "-128 … 127"),
            (&element(Format::Ascii, 3), "four", "3 characters"),
            (&element(Format::Ascii, 3), "č", "3 characters"),
            (&element(Format::DateAndTime, 7), "2051-01-01", "2026-03-01"),
            (&Element::new("x", Format::Float, 0..4), "1", "only be read"),
        ] {
            assert!(said(element, text).unwrap_err().contains(expected), "{text}: {:?}", said(element, text));
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(9), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn a_number_that_is_shown_can_be_typed_back(bytes: [u8; 8], size in 1..=8usize, format in prop::sample::select(vec![Format::Signed, Format::Unsigned, Format::Float, Format::Bytes])) {
            let bytes = &bytes[..if format == Format::Float { size.next_multiple_of(4) } else { size }];
            let element = element(format, bytes.len());
            prop_assume!(element.number(bytes).is_none_or(f64::is_finite));
            prop_assert_eq!(element.parse(&element.text(bytes)), Ok(bytes.to_vec()));
        }
    }
}
