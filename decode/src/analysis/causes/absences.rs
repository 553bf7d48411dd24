//! Single stations that are silent: failed, or set to another address.

use super::inquiry::{Draft, is_symptom_at};
use super::{CauseCode, Certainty, Inquiry};
use crate::analysis::findings::{Case, Detail};
use crate::analysis::trackers::Absence;
use crate::analysis::{Code, Finding, Mark};
use crate::protocol::FrameNo;
use crate::text::Text;

/// Most devices leave the factory with this address.
const FACTORY_ADDRESS: u8 = 126;
/// With more unused addresses than this, naming them helps nobody.
const MOST_CANDIDATES: usize = 3;

/// The absences of a station that noise does not account for.
pub(super) fn telling<'a>(case: &'a Case<'_>, address: u8) -> impl Iterator<Item = &'a Absence> {
    let absences = case.link(address).faults.absences.iter();
    absences.filter(|absence| absence.is_long() || absence.damage.count == 0 && absence.last_reply.is_some())
}

/// The stations that are lost or never answer, have no cause for that yet, and were really silent.
pub(super) fn silent_stations(inquiry: &Inquiry<'_>) -> Vec<u8> {
    let mut open = inquiry.open_of(&[Code::StationLost, Code::NoReply]);
    open.retain(|(address, finding)| {
        finding.detail != Detail::OnlyPolls && telling(inquiry.case, *address).next().is_some()
    });
    let mut addresses: Vec<_> = open.into_iter().map(|(address, _)| address).collect();
    addresses.sort_unstable();
    addresses
}

/// A sentence on when a station was away.
pub(super) fn history(inquiry: &Inquiry<'_>, address: u8) -> Text {
    let case = inquiry.case;
    let absences: Vec<_> = telling(case, address).collect();
    let (Some(first), Some(last)) = (absences.first(), absences.last()) else { return Text::literal("") };
    let id = match (last.last_reply, last.back) {
        (None, None) => "evidence-never-answers",
        (_, None) if absences.len() == 1 => "evidence-away-since",
        _ if case.link(address).faults.absences.has_forgotten() => "evidence-away-often",
        _ => "evidence-away",
    };
    Text::new(id)
        .with("station", case.label(address))
        .with("count", absences.len())
        .with("requests", absences.iter().map(|absence| absence.silences).sum::<u64>())
        .with("when", case.when(first.first_miss))
        .with("last", case.when(last.first_miss))
}

/// A configured address is silent, and one that no master uses answers.
pub(super) fn wrong_addresses(inquiry: &mut Inquiry<'_>) {
    let case = inquiry.case;
    // Collisions can destroy every request to a station, which then seems unused.
    if inquiry.has_collisions() {
        return;
    }
    let mut unused: Vec<_> = inquiry.all_of(Code::UnusedAddress).filter_map(|finding| finding.station).collect();
    for address in silent_stations(inquiry) {
        let Some(absence) = case.link(address).faults.absences.standing() else { continue };
        let candidates: Vec<_> = unused.iter().copied().filter(|&other| may_have_moved(case, absence, other)).collect();
        if candidates.is_empty() || candidates.len() > MOST_CANDIDATES {
            continue;
        }
        unused.retain(|other| !candidates.contains(other));
        let named = |id: &'static str| {
            Text::new(id).with("silent", case.label(address)).with("unused", inquiry.list(&candidates))
        };
        let stations: Vec<_> = [address].into_iter().chain(candidates.iter().copied()).collect();
        let mut draft = inquiry.draft(CauseCode::WrongAddress, &stations, named("lead-wrong-address"));
        draft.certainty(Certainty::likely_if(candidates.len() == 1));
        draft.evidence(history(inquiry, address)).evidence(named("evidence-unused").with("count", candidates.len()));
        if candidates.contains(&FACTORY_ADDRESS) {
            draft.evidence("evidence-factory-address");
        }
        draft.step(named("step-set-address")).step("step-power-cycle");
        draft.doubt(&[CauseCode::StationFailed], named("decider-unplug-silent"));
        inquiry.conclude(draft, |finding| is_symptom_at(finding, &[address]));
    }
}

/// Whether the device at the `unused` address can be the one that is absent. A spare was there before it went.
fn may_have_moved(case: &Case<'_>, absence: &Absence, unused: u8) -> bool {
    let Some(last_reply) = absence.last_reply else { return true };
    let came_later = case.link(unused).faults.first_reply.is_some_and(|first| first > last_reply);
    came_later && case.link(unused).was_empty
}

pub(super) fn failed_stations(inquiry: &mut Inquiry<'_>) {
    let case = inquiry.case;
    for address in silent_stations(inquiry) {
        let absences: Vec<_> = telling(case, address).collect();
        let Some(last) = absences.last() else { continue };
        let headline = match (last.last_reply, last.back) {
            (None, None) => "lead-never-answers",
            (_, None) => "lead-station-gone",
            (_, Some(_)) => "lead-station-was-gone",
        };
        let mut draft = inquiry.draft(CauseCode::StationFailed, &[address], headline);
        draft.evidence(history(inquiry, address));
        if last.last_reply.is_none() {
            advise_on_silence(inquiry, &mut draft);
        } else {
            draft.step("step-station-supply").step("step-station-connector");
            if absences.iter().any(|absence| absence.is_long()) {
                draft.certainty(Certainty::Sure);
            } else {
                draft.certainty(Certainty::Possible).doubt(&[CauseCode::LocalDamage], "decider-move-analyzer");
            }
        }
        // A station that loses power in the middle of a frame, or is plugged in, spoils a frame or two.
        let is_at_an_edge = |mark: &Mark| absences.iter().any(|absence| is_at_edge(mark.no, absence));
        let is_its_damage = |finding: &Finding| finding.frames.iter().all(is_at_an_edge);
        let explains_damage = inquiry.damage().is_some_and(is_its_damage) && super::noise::is_slight(case);
        inquiry.conclude(draft, |finding| match finding.code {
            Code::DamagedFrames => explains_damage,
            _ => is_symptom_at(finding, &[address]),
        });
    }
}

/// Whether this frame came as the station went or as it came back.
fn is_at_edge(no: FrameNo, absence: &Absence) -> bool {
    let is_at_start = absence.last_reply.is_some_and(|reply| (reply.no..=absence.first_miss.no).contains(&no));
    is_at_start || absence.back.is_some_and(|back| (absence.last_miss.no..=back.no).contains(&no))
}

/// Whether all of this damage came as some silent station went or came back.
pub(super) fn account_for(inquiry: &Inquiry<'_>, damage: &Finding) -> bool {
    silent_stations(inquiry).into_iter().any(|address| {
        let is_at_an_edge = |mark: &Mark| telling(inquiry.case, address).any(|absence| is_at_edge(mark.no, absence));
        damage.frames.iter().all(is_at_an_edge)
    })
}

/// The steps for a station that has never been heard. The GAP poll tells whether it may sit at another address.
pub(super) fn advise_on_silence(inquiry: &Inquiry<'_>, draft: &mut Draft) {
    let has_unused = inquiry.all_of(Code::UnusedAddress).next().is_some();
    // The search rules out a wrong address only if it has found no unused device.
    let searched = if has_unused { None } else { inquiry.case.statistics.searched_up_to() };
    draft.step("step-station-supply").step("step-station-wiring");
    match searched {
        Some(FACTORY_ADDRESS) => {
            draft.evidence("evidence-searched-all").step("step-station-rate");
            return;
        }
        Some(highest) => draft.evidence(Text::new("evidence-searched-up-to").with("highest", highest)),
        None => draft,
    };
    draft.step("step-check-address").step("step-station-rate");
    draft.doubt(&[CauseCode::WrongAddress], "decider-address-switch");
}
