//! Follows the token. It has no checksum, so a single one proves nothing.

/// Two passes of one master lie no further apart than this many tokens: a full ring, each sent three times.
const TOKENS_IN_A_ROTATION: u64 = 3 * 127;
/// A master that claims a lost token passes the others over twice without any fault of theirs.
const SKIPS_UNTIL_LOST: u8 = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Seat {
    last_pass: Option<u64>,
    skips: u8,
    is_member: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Ring {
    seats: [Seat; 128],
    /// A bit for each master that takes its turn.
    members: u128,
    tokens: u64,
    last_receiver: Option<u8>,
}

impl Ring {
    pub(super) fn new() -> Self {
        Self { seats: [Seat::default(); 128], members: 0, tokens: 0, last_receiver: None }
    }

    /// A master has shown that it holds the token.
    #[inline(always)]
    pub(super) fn active(&mut self, address: u8) {
        if let Some(seat) = self.seats.get_mut(usize::from(address)) {
            if !std::mem::replace(&mut seat.is_member, true) {
                self.members |= 1 << address;
            }
            seat.skips = 0;
        }
    }

    /// Whether the sender keeps passing the token: twice running it passed on one that it had been given.
    #[inline(always)]
    pub(super) fn pass(&mut self, sa: u8, da: u8) -> bool {
        self.tokens += 1;
        let was_given = self.last_receiver.replace(da) == Some(sa);
        let Some(seat) = self.seats.get_mut(usize::from(sa)).filter(|_| was_given) else { return false };
        seat.last_pass.replace(self.tokens).is_some_and(|last| self.tokens - last <= TOKENS_IN_A_ROTATION)
    }

    /// Notes the members that a token passes over, and reports those that this puts out of the ring.
    #[inline(always)]
    pub(super) fn skip(&mut self, sa: u8, da: u8, mut lost: impl FnMut(u8)) {
        // Most buses have one master.
        if self.members & self.members.wrapping_sub(1) == 0 {
            return;
        }
        let (above_sender, below_receiver) = (u128::MAX << (sa & 127) << 1, (1 << (da & 127)) - 1);
        let between = if sa < da { above_sender & below_receiver } else { above_sender | below_receiver };
        let mut skipped = if self.members >> (sa & 127) & 1 == 0 { 0 } else { self.members & between };
        while let Some(seat) = self.seats.get_mut(skipped.trailing_zeros() as usize) {
            let address = skipped.trailing_zeros();
            skipped &= skipped - 1;
            seat.skips += 1;
            if seat.skips >= SKIPS_UNTIL_LOST {
                (self.members, seat.is_member) = (self.members & !(1 << address), false);
                lost(address as u8);
            }
        }
    }
}
