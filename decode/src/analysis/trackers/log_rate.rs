//! Guesses the baud rate of a log from its time stamps, so that a pause in it can be told from a prompt reply.

use crate::time::{Baud, CHARACTER_BITS};

/// So many replies are asked; more would tell nothing new.
const VOTERS: u32 = 256;
const FEWEST_VOTES: u32 = 4;
/// No reply starts sooner, less what a time stamp's rounding can take away.
const SOONEST_REPLY_BITS: u64 = 4;

/// Each reply votes for the slowest rate at which its request fits before it. Standard rates differ by a factor of
/// two or more, so that is the true one. Time stamps that jitter, as from a USB adapter, give no majority.
#[derive(Clone, Debug, Default)]
pub(super) struct LogRate {
    votes: [u32; Baud::STANDARD.len()],
    voters: u32,
}

impl LogRate {
    #[inline(always)]
    pub(super) fn wants_votes(&self) -> bool {
        self.voters < VOTERS
    }

    /// A reply has started `ns` after the start of a request of so many bytes.
    pub(super) fn vote(&mut self, request_bytes: u64, ns: u64) {
        let least_bits = request_bytes * CHARACTER_BITS + SOONEST_REPLY_BITS;
        let slowest = Baud::STANDARD.iter().position(|baud| baud.to_ns(least_bits) <= ns);
        if let Some(votes) = slowest.and_then(|index| self.votes.get_mut(index)) {
            *votes += 1;
        }
        self.voters += 1;
    }

    /// The rate that three in four replies agree on.
    pub(super) fn baud(&self) -> Option<Baud> {
        let has_won = |votes: u32| votes >= FEWEST_VOTES && votes * 4 >= self.voters * 3;
        Baud::STANDARD.into_iter().zip(self.votes).find(|(_, votes)| has_won(*votes)).map(|(baud, _)| baud)
    }
}
