//! How many frames of a page have each kind, source and destination. A filter on those alone needs no more.

use std::sync::Arc;

use crate::protocol::fdl::BROADCAST;
use crate::protocol::{Echoes, Frame, Kind, Service};

/// A page with more variety than fits into this has no tally, which bounds the index at a hundredth of the file.
const MAX_BYTES: usize = 1024;

/// A frame's kind and addresses as one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Header(u32);

impl Header {
    pub(crate) const COUNT: usize = Kind::COUNT << 14;

    /// No acknowledge comes from the broadcast address, so that stands for none.
    #[inline(always)]
    fn new(kind: Kind, addresses: Option<(u8, u8)>) -> Self {
        let (sa, da) = addresses.unwrap_or((BROADCAST, BROADCAST));
        Self((kind.index() as u32) << 14 | u32::from(sa & 0x7F) << 7 | u32::from(da & 0x7F))
    }

    #[inline(always)]
    pub(crate) fn of(frame: &Frame<'_>) -> Self {
        Self::new(frame.kind(), frame.addresses())
    }

    #[inline(always)]
    pub(crate) fn of_echoes(echoes: Echoes) -> Self {
        Self::new(Kind::Request(Service::FdlStatus), Some((echoes.address, echoes.address)))
    }

    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn kind(self) -> Kind {
        Kind::all().nth(self.index() >> 14).unwrap_or(Kind::Damaged)
    }

    pub(crate) fn addresses(self) -> Option<(u8, u8)> {
        let (sa, da) = ((self.0 >> 7) as u8 & 0x7F, self.0 as u8 & 0x7F);
        (sa != BROADCAST || !matches!(self.kind(), Kind::Ack | Kind::Damaged)).then_some((sa, da))
    }
}

/// The headers in their order, each as its distance from the last and its count, in seven bits a byte.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally(Arc<[u8]>);

impl Tally {
    /// `None` if it would be too long.
    pub(super) fn of(mut counts: Vec<(Header, u32)>) -> Option<Self> {
        counts.sort_unstable();
        let (mut bytes, mut last) = (Vec::new(), 0);
        for same in counts.chunk_by(|one, other| one.0 == other.0) {
            let header = same.first()?.0.0;
            for mut number in [header - std::mem::replace(&mut last, header), same.iter().map(|(_, count)| count).sum()]
            {
                while number >= 0x80 {
                    bytes.push(number as u8 | 0x80);
                    number >>= 7;
                }
                bytes.push(number as u8);
            }
        }
        (bytes.len() <= MAX_BYTES).then(|| Self(bytes.into()))
    }

    pub(crate) fn counts(&self) -> impl Iterator<Item = (Header, u32)> {
        let number = |bytes: &[u8]| bytes.iter().rev().fold(0, |sum, byte| sum << 7 | u32::from(byte & 0x7F));
        let (mut numbers, mut header) = (self.0.split_inclusive(|&byte| byte < 0x80).map(number), 0);
        std::iter::from_fn(move || {
            header += numbers.next()?;
            Some((Header(header), numbers.next()?))
        })
    }
}

/// Counts the headers of one piece of a recording after another.
#[derive(Debug)]
pub(super) struct Counter {
    /// By header. The system backs only the few parts of it that are touched.
    counts: Vec<u32>,
    seen: Vec<Header>,
}

impl Counter {
    pub(super) fn new() -> Self {
        Self { counts: vec![0; Header::COUNT], seen: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, header: Header, frames: u32) {
        if let Some(count) = self.counts.get_mut(header.index()) {
            if *count == 0 {
                self.seen.push(header);
            }
            *count += frames;
        }
    }

    pub(super) fn take(&mut self) -> Vec<(Header, u32)> {
        let counted = |header: Header| Some((header, std::mem::take(self.counts.get_mut(header.index())?)));
        self.seen.drain(..).filter_map(counted).collect()
    }
}
