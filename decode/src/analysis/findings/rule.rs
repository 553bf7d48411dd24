//! The trait that all rules share, and their one list.
//!
//! A rule gathers evidence from the events below, and words it when it is asked. It may read the trackers, but it
//! sees neither another rule nor that one's findings. So the order of the list does not matter.

use std::cmp::Reverse;

use super::damage::Damage;
use super::data_length::DataLength;
use super::duplicates::Duplicates;
use super::health::Health;
use super::interruptions::Interruptions;
use super::masters::Masters;
use super::nonstandard::Nonstandard;
use super::polling::{LonePartner, Polling, UnusedAddresses};
use super::presence::Presence;
use super::reply_time::ReplyTime;
use super::startup::StartUp;
use super::watchdog::Watchdog;
use super::{Case, Finding, Findings};
use crate::analysis::trackers::{BusState, Interruption, Place};
use crate::analysis::{Mark, Station};
use crate::protocol::Frame;

/// A request to a station, polls aside, or a reply from it.
pub(in crate::analysis) struct Turn<'a, 'f> {
    pub(in crate::analysis) frame: &'a Frame<'f>,
    pub(in crate::analysis) address: u8,
    pub(in crate::analysis) master: u8,
    /// As it is after this frame.
    pub(in crate::analysis) station: &'a Station,
    /// The frame carries outputs or inputs.
    pub(in crate::analysis) is_exchange: bool,
}

/// A damaged frame.
pub(in crate::analysis) struct Damaged<'a, 'f> {
    pub(in crate::analysis) frame: &'a Frame<'f>,
    pub(in crate::analysis) place: Place,
    /// The station to which it repeats a request.
    pub(in crate::analysis) retried: Option<u8>,
}

/// A slave has stopped answering.
pub(in crate::analysis) struct Loss {
    pub(in crate::analysis) address: u8,
    pub(in crate::analysis) shown_by: Mark,
    pub(in crate::analysis) last_reply: Mark,
    /// A master or the capture has made a new start since that reply.
    pub(in crate::analysis) follows_new_start: bool,
}

/// Watches for some kinds of finding. Each kind has one rule.
///
/// A rule for the whole bus has `()` as its subject. One with a [`Station`] exists once for each address, within a
/// [`PerStation`], and gets only the events of that address, polls aside. Mark the hooks for requests and replies
/// `#[inline(always)]`: nearly every frame comes through them.
pub(in crate::analysis) trait Rule<Subject = ()> {
    #[inline(always)]
    fn request(&mut self, _turn: &Turn<'_, '_>, _bus: &BusState) {}

    #[inline(always)]
    fn reply(&mut self, _turn: &Turn<'_, '_>, _bus: &BusState) {}

    /// A request to `address` or a reply from it that is more than plain cyclic data. It comes before that frame's
    /// [`Rule::request`] or [`Rule::reply`].
    fn service(&mut self, _frame: &Frame<'_>, _address: u8, _bus: &BusState) {}

    /// An FDL status request from a master to another address.
    #[inline(always)]
    fn poll(&mut self, _frame: &Frame<'_>, _address: u8) {}

    /// `address` has answered one request twice, or has answered itself.
    fn second_reply(&mut self, _frame: &Frame<'_>, _address: u8) {}

    fn damaged(&mut self, _damaged: &Damaged<'_, '_>, _bus: &BusState) {}

    fn loss(&mut self, _loss: &Loss, _bus: &BusState) {}

    /// The station's master has stopped asking it.
    fn unpolled(&mut self, _station: &Station) {}

    /// `next` is the first frame after it.
    fn interruption(&mut self, _interruption: Interruption, _next: Mark, _bus: &BusState) {}

    /// Adds what it has found so far.
    fn report(&self, subject: &Subject, case: &Case<'_>, findings: &mut Findings<'_>);
}

/// Declares the list, and hands each event to all of its rules. It is a macro so that the calls can be inlined.
macro_rules! rules {
    ($($name:ident: $rule:ty,)*) => {
        #[derive(Clone, Debug, Default)]
        pub(in crate::analysis) struct AllRules {
            $($name: $rule,)*
        }

        impl Rule for AllRules {
            #[inline(always)]
            fn request(&mut self, turn: &Turn<'_, '_>, bus: &BusState) {
                $(self.$name.request(turn, bus);)*
            }

            #[inline(always)]
            fn reply(&mut self, turn: &Turn<'_, '_>, bus: &BusState) {
                $(self.$name.reply(turn, bus);)*
            }

            fn service(&mut self, frame: &Frame<'_>, address: u8, bus: &BusState) {
                $(self.$name.service(frame, address, bus);)*
            }

            #[inline(always)]
            fn poll(&mut self, frame: &Frame<'_>, address: u8) {
                $(self.$name.poll(frame, address);)*
            }

            fn second_reply(&mut self, frame: &Frame<'_>, address: u8) {
                $(self.$name.second_reply(frame, address);)*
            }

            fn damaged(&mut self, damaged: &Damaged<'_, '_>, bus: &BusState) {
                $(self.$name.damaged(damaged, bus);)*
            }

            fn loss(&mut self, loss: &Loss, bus: &BusState) {
                $(self.$name.loss(loss, bus);)*
            }

            fn unpolled(&mut self, station: &Station) {
                $(self.$name.unpolled(station);)*
            }

            fn interruption(&mut self, interruption: Interruption, next: Mark, bus: &BusState) {
                $(self.$name.interruption(interruption, next, bus);)*
            }

            fn report(&self, subject: &(), case: &Case<'_>, findings: &mut Findings<'_>) {
                $(self.$name.report(subject, case, findings);)*
            }
        }
    };
}

rules! {
    damage: Damage,
    data_length: PerStation<DataLength>,
    duplicates: PerStation<Duplicates>,
    health: PerStation<Health>,
    interruptions: Interruptions,
    lone_partner: LonePartner,
    masters: Masters,
    nonstandard: Nonstandard,
    polling: PerStation<Polling>,
    presence: PerStation<Presence>,
    reply_time: PerStation<ReplyTime>,
    start_up: PerStation<StartUp>,
    unused_addresses: UnusedAddresses,
    watchdog: PerStation<Watchdog>,
}

impl AllRules {
    /// The findings of all rules, the worst first.
    pub(in crate::analysis) fn findings(&self, case: &Case<'_>) -> Vec<Finding> {
        let mut findings = Findings::new(case);
        self.report(&(), case, &mut findings);
        let mut all = findings.into_all();
        all.sort_by_key(|finding| (Reverse(finding.severity), finding.code, finding.station));
        all
    }
}

/// One rule for each address.
#[derive(Clone, Debug)]
struct PerStation<R>(Box<[R; 128]>);

impl<R: Default> Default for PerStation<R> {
    fn default() -> Self {
        Self(Box::new(std::array::from_fn(|_| R::default())))
    }
}

impl<R> PerStation<R> {
    #[inline(always)]
    #[expect(clippy::indexing_slicing, reason = "the mask keeps the index within the table")]
    fn at(&mut self, address: u8) -> &mut R {
        &mut self.0[usize::from(address & 0x7F)]
    }
}

impl<R: Rule<Station>> Rule for PerStation<R> {
    #[inline(always)]
    fn request(&mut self, turn: &Turn<'_, '_>, bus: &BusState) {
        self.at(turn.address).request(turn, bus);
    }

    #[inline(always)]
    fn reply(&mut self, turn: &Turn<'_, '_>, bus: &BusState) {
        self.at(turn.address).reply(turn, bus);
    }

    fn service(&mut self, frame: &Frame<'_>, address: u8, bus: &BusState) {
        self.at(address).service(frame, address, bus);
    }

    fn second_reply(&mut self, frame: &Frame<'_>, address: u8) {
        self.at(address).second_reply(frame, address);
    }

    fn damaged(&mut self, damaged: &Damaged<'_, '_>, bus: &BusState) {
        if let Some(address) = damaged.retried {
            self.at(address).damaged(damaged, bus);
        }
    }

    fn loss(&mut self, loss: &Loss, bus: &BusState) {
        self.at(loss.address).loss(loss, bus);
    }

    fn unpolled(&mut self, station: &Station) {
        self.at(station.address).unpolled(station);
    }

    fn interruption(&mut self, interruption: Interruption, next: Mark, bus: &BusState) {
        for rule in self.0.iter_mut() {
            rule.interruption(interruption, next, bus);
        }
    }

    fn report(&self, (): &(), case: &Case<'_>, findings: &mut Findings<'_>) {
        for station in case.statistics.participants() {
            if let Some(rule) = self.0.get(usize::from(station.address)) {
                rule.report(station, case, findings);
            }
        }
    }
}
