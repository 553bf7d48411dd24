//! A client's part in agreeing on the extensions, and in keeping the connection alive.

use std::time::{Duration, Instant};

use super::Failure;
use crate::security::AccessKey;
use crate::wire::{ALIVE_INTERVAL, Features, Message, Offer, Tag};

#[derive(Debug, Default)]
pub(super) struct Extensions {
    /// None for a protocol 1.0 client.
    known: Features,
    key: Option<AccessKey>,
    offered: Features,
    /// Those that both sides have shown that they know.
    shared: Features,
    /// When to speak next, and when the server was last heard.
    alive: Option<(Instant, Instant)>,
}

impl Extensions {
    pub(super) fn all(key: Option<AccessKey>) -> Self {
        Self { known: Features::ALL, key, ..Self::default() }
    }

    pub(super) fn shared(&self) -> Features {
        self.shared
    }

    pub(super) fn take_offer(&mut self, offer: Offer) -> Result<(), Failure> {
        self.offered = offer.features;
        offer.closing.filter(|_| self.known != Features::default()).map_or(Ok(()), |reason| Err(Failure::Told(reason)))
    }

    /// Answers the offer, once the server has introduced itself.
    pub(super) fn agree(&mut self, now: Instant, output: &mut Vec<u8>) {
        self.shared = self.known.shared_with(self.offered);
        if self.shared != Features::default() {
            Message::Offer(Offer { features: self.shared, closing: None }).write(output);
        }
        if let Some(key) = self.key.as_ref().filter(|_| self.shared.has(Features::LOGIN)) {
            Tag::Login.with([("key", key.expose())]).write(output);
        }
        self.alive = self.shared.has(Features::ALIVE).then_some((now + ALIVE_INTERVAL, now));
    }

    pub(super) fn heard(&mut self, now: Instant) {
        self.alive.iter_mut().for_each(|(_, heard)| *heard = now);
    }

    pub(super) fn deadline(&self) -> Option<Instant> {
        self.alive.map(|(due, _)| due)
    }

    pub(super) fn keep_alive(&mut self, now: Instant, timeout: Duration, output: &mut Vec<u8>) -> Result<(), Failure> {
        let Some((due, heard)) = self.alive.as_mut().filter(|(due, _)| now >= *due) else { return Ok(()) };
        // If this side was held up, what the server said meanwhile has not been read yet.
        if now >= *due + ALIVE_INTERVAL {
            *heard = now;
        }
        *due = now + ALIVE_INTERVAL;
        let patience = timeout.max(3 * ALIVE_INTERVAL);
        if now >= *heard + patience {
            return Err(Failure::Dead(patience));
        }
        Tag::Alive.with([]).write(output);
        Ok(())
    }

    pub(super) fn fall_silent(&mut self) {
        self.alive = None;
    }
}
