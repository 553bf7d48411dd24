//! What can still be read from a damaged frame.

use super::{Control, END_DELIMITER, EXTENDED, Format, checksum};

/// The likely shape and header of a damaged frame. Any part of it may be wrong.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Remains {
    pub(crate) format: Option<Format>,
    /// It has the size of a frame of its format, as after a few flipped bits. A collision seldom leaves that.
    pub(crate) is_whole: bool,
    pub(crate) da: Option<u8>,
    pub(crate) sa: Option<u8>,
    pub(crate) control: Option<Control>,
    /// What must be added to some byte of a whole frame to make its checksum right.
    pub(crate) checksum_error: Option<u8>,
}

impl Remains {
    #[cold]
    pub(crate) fn read(bytes: &[u8]) -> Self {
        let whole_format = whole_format(bytes);
        let Some(format) = whole_format.or_else(|| started_format(bytes)) else { return Self::default() };
        let header_bytes = if format == Format::Sd2 { 4 } else { 1 };
        let body = bytes.get(header_bytes..).unwrap_or_default();
        let has_checksum = !matches!(format, Format::Token | Format::Ack);
        let checksum_error = match body {
            [summed @ .., fcs, _] if has_checksum && whole_format.is_some() => Some(fcs.wrapping_sub(checksum(summed))),
            _ => None,
        };
        Self {
            format: Some(format),
            is_whole: whole_format.is_some(),
            da: body.first().map(|da| da & !EXTENDED),
            sa: body.get(1).map(|sa| sa & !EXTENDED),
            control: body.get(2).filter(|_| has_checksum).map(|&fc| Control(fc)),
            checksum_error,
        }
    }

    /// Whether it is a request from `sa` to `da` with this valid frame count bit, but for one damaged byte.
    pub(crate) fn is_request(&self, sa: u8, da: u8, fcb: bool) -> bool {
        const FCB: u8 = 0x20;
        let (Some(found_sa), Some(found_da)) = (self.sa, self.da) else { return false };
        let (Some(control), Some(error)) = (self.control, self.checksum_error) else { return false };
        if !control.is_request() || !control.fcv() || control.fcb() != fcb {
            return false;
        }
        match (found_sa == sa, found_da == da) {
            // The frame count bit may itself be the damaged one.
            (true, true) => error != FCB && error != FCB.wrapping_neg(),
            (true, false) => da.wrapping_sub(found_da) == error,
            (false, true) => sa.wrapping_sub(found_sa) == error,
            (false, false) => false,
        }
    }
}

fn is_near(byte: u8, wanted: u8) -> bool {
    (byte ^ wanted).count_ones() <= 1
}

/// The format whose size the bytes have, if most of their delimiters agree.
fn whole_format(bytes: &[u8]) -> Option<Format> {
    let first = *bytes.first()?;
    let ends_well = bytes.last() == Some(&END_DELIMITER);
    let starts_as = |format: Format| first == format.delimiter() || ends_well && is_near(first, format.delimiter());
    match *bytes {
        [_] if is_near(first, Format::Ack.delimiter()) => Some(Format::Ack),
        [_, _, _] if is_near(first, Format::Token.delimiter()) => Some(Format::Token),
        _ if bytes.len() == 6 && starts_as(Format::Sd1) => Some(Format::Sd1),
        _ if bytes.len() == 14 && starts_as(Format::Sd3) => Some(Format::Sd3),
        [_, length, repeat, second, ..] if bytes.len() >= 9 => {
            let fits = |length: u8| usize::from(length) + 6 == bytes.len();
            let delimiter = Format::Sd2.delimiter();
            let signs = [first == delimiter, second == delimiter, fits(length), fits(repeat), ends_well];
            let is_sd2 = signs.iter().filter(|&&sign| sign).count() >= 3 && (fits(length) || fits(repeat));
            is_sd2.then_some(Format::Sd2)
        }
        _ => None,
    }
}

/// The format of a frame of which only the start is left.
fn started_format(bytes: &[u8]) -> Option<Format> {
    match *bytes {
        [0x68, length, repeat, 0x68, ..] if length == repeat => Some(Format::Sd2),
        [first, _, ..] => Format::starting_with(first).filter(|format| !matches!(format, Format::Sd2 | Format::Ack)),
        _ => None,
    }
}
