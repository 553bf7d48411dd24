//! Notices a master that sends while another holds the token.

use std::collections::BTreeMap;

use crate::analysis::Mark;
use crate::analysis::evidence::Evidence;
use crate::protocol::{AddressSet, FrameNo};

/// A master that was in the ring all along has had the token within so many passes, on a bus with few masters.
const TOKENS_TO_KNOW_THE_RING: u64 = 4;

/// The requests of one master that came out of its turn.
#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct Intrusions {
    pub(in crate::analysis) evidence: Evidence,
    /// The master whose turn it was.
    pub(in crate::analysis) holder: u8,
    /// It had never been given the token.
    pub(in crate::analysis) was_stranger: bool,
}

#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct TokenTurns {
    /// Who got the last token, unless that is in doubt.
    holder: Option<u8>,
    last_token: FrameNo,
    tokens: u64,
    /// Those that a token has named as their receiver.
    given: AddressSet,
    /// The first frame by which each address has shown itself as a master.
    first_signs: BTreeMap<u8, Mark>,
    signed: AddressSet,
    pub(in crate::analysis) intrusions: BTreeMap<u8, Intrusions>,
}

impl TokenTurns {
    /// `is_trusted` says that both addresses are masters in the ring. A token has no checksum.
    #[inline(always)]
    pub(in crate::analysis) fn token(&mut self, mark: Mark, sa: u8, da: u8, is_trusted: bool) {
        if is_trusted && self.holder != Some(da) {
            self.sign(mark, sa);
            self.sign(mark, da);
        }
        self.holder = is_trusted.then_some(da);
        self.last_token = mark.no;
        self.tokens += 1;
        if sa != da {
            self.given.set(da, true);
        }
    }

    #[inline(always)]
    pub(in crate::analysis) fn request(&mut self, mark: Mark, sa: u8, last_damaged: FrameNo) {
        let needs_a_look = self.holder.map_or(!self.signed.contains(sa), |holder| holder != sa);
        if needs_a_look {
            self.request_without_token(mark, sa, last_damaged);
        }
    }

    #[cold]
    fn request_without_token(&mut self, mark: Mark, sa: u8, last_damaged: FrameNo) {
        let is_new = !self.signed.contains(sa);
        self.sign(mark, sa);
        let Some(holder) = self.holder.take() else { return };
        let is_stranger = is_new && !self.given.contains(sa) && self.tokens >= TOKENS_TO_KNOW_THE_RING;
        // For a master of the ring, a damaged frame may have been its token.
        if is_stranger || last_damaged < self.last_token {
            let intrusions = self.intrusions.entry(sa).or_default();
            intrusions.evidence.add(mark);
            intrusions.holder = holder;
            intrusions.was_stranger |= is_stranger;
        }
    }

    /// This address has sent a request, or has answered as a master.
    #[inline]
    pub(in crate::analysis) fn sign(&mut self, mark: Mark, address: u8) {
        if !self.signed.contains(address) {
            self.signed.set(address, true);
            self.first_signs.insert(address, mark);
        }
    }

    /// Each master with the first frame that has shown it.
    pub(in crate::analysis) fn first_signs(&self) -> impl Iterator<Item = (u8, Mark)> {
        self.first_signs.iter().map(|(&address, &mark)| (address, mark))
    }

    pub(in crate::analysis) fn interrupt(&mut self) {
        self.holder = None;
    }
}
