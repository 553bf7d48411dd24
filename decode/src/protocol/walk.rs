//! The pass over many records at once.

use super::fdl::{Control, Message, Telegram};
use super::sift::{DATA_LOW, EXCHANGE, FCB, POLL, Plain, Step, sift};
use super::{Decoder, Frame};
use crate::record::{Record, records};
use crate::time::CHARACTER_BITS;

/// Siemens masters fill their spare time with polls of their own address, which makes those the commonest frames of
/// many a bus. These are such polls that follow one just like them, at once and without flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Echoes {
    /// The master.
    pub address: u8,
    /// How many there are.
    pub count: u64,
    /// The start of the last one.
    pub time_bits: u64,
}

impl Echoes {
    pub(crate) const BYTES: u64 = 6;

    /// The end of the last one.
    #[inline]
    pub fn end_bits(&self) -> u64 {
        self.time_bits.saturating_add(Self::BYTES * CHARACTER_BITS)
    }
}

/// Takes the frames of a pass. The frames that fill a bus each get a copy of [`Visitor::frame`] that is compiled for
/// them alone, so mark it `#[inline(always)]`.
pub trait Visitor {
    /// The next frame.
    fn frame(&mut self, frame: Frame<'_>);

    /// Offers some frames as their sum. Unless it returns true, they come one by one.
    #[inline(always)]
    fn echoes(&mut self, _echoes: Echoes) -> bool {
        false
    }
}

impl<F: FnMut(Frame<'_>)> Visitor for F {
    #[inline(always)]
    fn frame(&mut self, frame: Frame<'_>) {
        self(frame);
    }
}

impl Decoder {
    /// Visits the whole records at the start of `input`, and returns their size.
    #[inline]
    pub fn walk(&mut self, input: &[u8], visitor: &mut impl Visitor) -> usize {
        let (mut steps, mut end) = (Vec::with_capacity(input.len() / 8), 0);
        loop {
            end = sift(input, end, |step| steps.push(step));
            match input.get(end..).and_then(Record::split) {
                Some((empty, rest)) if empty.bytes.is_empty() => end = input.len() - rest.len(),
                _ => break,
            }
        }
        self.take_steps(&steps, input, visitor);
        end
    }

    /// `steps` have been sifted from `input`.
    #[inline(never)]
    pub(crate) fn take_steps(&mut self, steps: &[Step], input: &[u8], visitor: &mut impl Visitor) {
        let from = |at: u32| input.get(at as usize..).unwrap_or_default();
        for step in steps {
            match *step {
                Step::Poll(poll) if let Some(bytes) = from(poll.at).first_chunk::<6>() => {
                    visitor.frame(self.follow(Record::new(poll.gap_bits.into(), bytes), Ok(poll.message(POLL, &[]))));
                }
                Step::Token(Plain { at, gap_bits, sa, da, .. }) if let Some(bytes) = from(at).first_chunk::<3>() => {
                    visitor.frame(self.follow(Record::new(gap_bits.into(), bytes), Ok(Telegram::Token { da, sa })));
                }
                Step::Ack(ack) => {
                    visitor.frame(self.follow(Record::new(ack.gap_bits.into(), &[0xE5]), Ok(Telegram::Ack)))
                }
                Step::Outputs(request) => {
                    let (record, data) = request.parts(input);
                    visitor.frame(self.follow(record, Ok(request.message(EXCHANGE | request.fc & FCB, data))));
                }
                Step::Inputs(reply) => {
                    let (record, data) = reply.parts(input);
                    visitor.frame(self.follow(record, Ok(reply.message(DATA_LOW, data))));
                }
                Step::Echoes { at, gaps, count, address } => {
                    let echoes = Echoes {
                        address,
                        count: count.into(),
                        time_bits: self.time_bits().saturating_add(gaps.into()),
                    };
                    if visitor.echoes(echoes) {
                        self.pass_over(echoes);
                    } else {
                        self.visit_any(from(at), count.into(), visitor);
                    }
                }
                Step::Other { at } => self.visit_any(from(at), 1, visitor),
                Step::Poll(_) | Step::Token(_) => {}
            }
        }
    }

    /// Out of line, which keeps the loop small.
    #[inline(never)]
    fn visit_any(&mut self, input: &[u8], count: usize, visitor: &mut impl Visitor) {
        records(input).take(count).for_each(|record| visitor.frame(self.decode(record)));
    }
}

impl Plain {
    /// Its record, and the data in that, which the checksum and the end delimiter follow.
    #[inline(always)]
    fn parts(self, input: &[u8]) -> (Record<'_>, &[u8]) {
        let (at, len) = (self.at as usize, usize::from(self.len));
        let bytes = input.get(at..at + len).unwrap_or_default();
        let data = bytes.get(len.wrapping_sub(2 + usize::from(self.data_len))..len.wrapping_sub(2));
        (Record::new(self.gap_bits.into(), bytes), data.unwrap_or_default())
    }

    /// The masks spare the visitor its checks of the addresses.
    #[inline(always)]
    fn message(self, fc: u8, data: &[u8]) -> Telegram<'_> {
        Telegram::Message(Message::new(self.sa & 0x7F, self.da & 0x7F, Control(fc), data))
    }
}
