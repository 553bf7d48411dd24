//! Slaves that send at the wrong moment: after the master has gone on, or together with a second device.

use super::inquiry::{is_at, is_symptom_at};
use super::{CauseCode, Certainty, Inquiry, absences, terminator};
use crate::analysis::findings::Detail;
use crate::analysis::trackers::ReplyKind;
use crate::analysis::{Code, Finding};
use crate::text::Text;

/// With fewer collisions than this, chance cannot be ruled out.
const CONVINCING: u64 = 6;
/// With this share of damaged frames, one comes soon after any request.
const HEAVY_NOISE: f64 = 0.15;
/// DP/PA couplers work at these rates, and need a long slot time.
const COUPLER_RATES: [u32; 2] = [45_450, 93_750];

pub(super) fn late_replies(inquiry: &mut Inquiry<'_>) {
    let case = inquiry.case;
    let mut late = inquiry.open_of(&[Code::SlowReply]);
    late.retain(|(_, finding)| finding.detail == Detail::BeyondSlot);
    let Some(&(first_address, first)) = late.first() else { return };
    let stations: Vec<_> = late.iter().map(|(address, _)| *address).collect();
    let count: u64 = late.iter().map(|(_, finding)| finding.count).sum();
    let intact: u64 = stations.iter().map(|&address| case.link(address).faults.late_replies.count).sum();
    let overruns: u64 = stations.iter().map(|&address| case.link(address).faults.overruns.count.all).sum();
    // A reply that is late enough to come whole hits another station's frame now and then.
    let collides = overruns > 0 || case.bus.cycles.collisions.count > 0;

    let mut draft = inquiry.draft(CauseCode::SlotTime, &stations, "lead-slot-time");
    let id = if intact >= count { "evidence-late-replies" } else { "evidence-overruns" };
    draft.evidence(Text::new(id).with("count", count).with("when", case.when(first.first())));
    let master = case.link(first_address).faults.master;
    if let Some(bits) = case.bus.cycles.slot_bits(master, case.statistics) {
        draft.evidence(Text::new("evidence-slot").with("master", case.label(master)).with("bits", bits));
    }
    let baud = case.statistics.timebase().baud_at(first.first().time_bits);
    if baud.is_some_and(|baud| COUPLER_RATES.contains(&baud.get())) {
        draft.step("step-coupler-slot");
    }
    draft.step("step-longer-slot").step("step-links-in-project");
    if intact >= CONVINCING {
        draft.certainty(Certainty::Sure);
    } else {
        draft.certainty(Certainty::likely_if(count >= CONVINCING));
        draft.doubt(&[CauseCode::DuplicateAddress], "decider-double-slot");
    }
    // With several masters, the frame that a late reply hits may be booked to the wrong one.
    let are_nearly_all_damage = overruns > 0 && overruns * 50 >= case.bus.cycles.damage.all * 49;
    if are_nearly_all_damage {
        inquiry.is_damage_explained = true;
    }
    for &address in &stations {
        inquiry.overrunning.set(address, true);
        inquiry.garbling.set(address, true);
    }
    inquiry.conclude(draft, |finding| match finding.code {
        Code::DamagedFrames => collides,
        Code::DuplicateAddress => is_at(finding, &stations),
        _ => is_symptom_at(finding, &stations),
    });
}

/// A station that seems silent, but whose replies come so late that they hit the traffic of other stations.
pub(super) fn very_late_replies(inquiry: &mut Inquiry<'_>) {
    let case = inquiry.case;
    for address in absences::silent_stations(inquiry) {
        let followed = absences::telling(case, address).filter(|absence| absence.is_followed_by_damage());
        let damaged: u64 = followed.map(|absence| absence.damage.count).sum();
        // A failed station beside a second fault looks the same, unless something ties the damage to its silence.
        let is_tied = case.link(address).faults.misplaced_replies > 0
            || terminator::damage_while_away(inquiry, address).is_some();
        let is_most_damage = damaged * 2 > case.bus.cycles.damage.all;
        let is_noisy = case.background(damaged / 2) >= HEAVY_NOISE;
        if !is_most_damage || !is_tied || is_noisy {
            continue;
        }
        let mut draft = inquiry.draft(CauseCode::SlotTime, &[address], "lead-slot-time");
        draft.evidence(absences::history(inquiry, address)).evidence("evidence-very-late");
        draft.step("step-longer-slot").step("step-links-in-project");
        draft.doubt(&[CauseCode::StationFailed], "decider-unplug-late");
        inquiry.is_damage_explained = true;
        inquiry.conclude(draft, |finding| finding.code == Code::DamagedFrames || is_symptom_at(finding, &[address]));
        return;
    }
}

pub(super) fn duplicate_addresses(inquiry: &mut Inquiry<'_>) {
    let mut duplicates = inquiry.open_of(&[Code::DuplicateAddress]);
    if inquiry.is_damage_explained {
        duplicates.retain(|(_, finding)| !matches!(finding.detail, Detail::Garbled(_)));
    }
    // Pieces of a collision can look like a second acknowledge.
    let is_strong = |finding: &Finding| matches!(finding.detail, Detail::Garbled(_)) || finding.count >= CONVINCING;
    if inquiry.has_collisions() || duplicates.iter().any(|(_, finding)| is_strong(finding)) {
        duplicates.retain(|(_, finding)| is_strong(finding));
    }
    let mut missing = never_answering(inquiry);
    missing.retain(|address| duplicates.iter().all(|(duplicate, _)| duplicate != address));
    // More silent stations than doubled addresses have some other cause.
    if missing.len() > duplicates.len() {
        missing.clear();
    }
    for (address, finding) in duplicates {
        duplicate_address(inquiry, address, finding, &missing);
    }
}

/// `missing` are configured stations that never answer. One of them may be the second device.
fn duplicate_address(inquiry: &mut Inquiry<'_>, address: u8, finding: &Finding, missing: &[u8]) {
    let case = inquiry.case;
    let link = case.link(address);
    let mut draft = inquiry.draft(CauseCode::DuplicateAddress, &[address], "lead-duplicate");
    if let Detail::Garbled(kind) = finding.detail {
        // Twins that answer in step agree in everything but their inputs.
        let has_intact_others = kind == ReplyKind::Inputs && link.intact_replies(ReplyKind::Diagnosis) > 1;
        let id = if has_intact_others { "evidence-inputs-garbled" } else { "evidence-all-garbled" };
        draft.evidence(Text::new(id).with("count", finding.count).with("when", case.when(finding.first())));
        let is_shapeless = link.faults.damaged.whole * 2 < link.faults.damaged.all;
        let has_second_sign = has_intact_others || !missing.is_empty() || is_shapeless && case.exact;
        draft.certainty(Certainty::likely_if(has_second_sign && finding.count >= CONVINCING));
        // Without the times of the wire, a late reply that runs into the master's next frame looks the same.
        if case.exact || has_intact_others {
            draft.doubt(&[CauseCode::LocalDamage], "decider-unplug");
        } else {
            draft.doubt(&[CauseCode::LocalDamage, CauseCode::SlotTime], "decider-unplug");
        }
    } else {
        draft.evidence(finding.summary.clone());
        if finding.count >= CONVINCING {
            draft.certainty(Certainty::Sure);
        } else {
            draft.certainty(Certainty::likely_if(finding.count > 1));
            draft.doubt(&[CauseCode::SlotTime], "decider-unplug");
        }
    }
    if !missing.is_empty() {
        let named =
            |id: &'static str| Text::new(id).with("missing", inquiry.list(missing)).with("count", missing.len());
        draft.evidence(named("evidence-twin-missing")).step(named("step-address-of-missing"));
    }
    draft.step("step-find-twin").step("step-power-cycle");
    let has_damage = link.faults.damaged.all > 0;
    inquiry.garbling.set(address, true);
    inquiry.overrunning.set(address, true);
    inquiry.conclude(draft, |finding| match finding.code {
        Code::DamagedFrames => has_damage,
        // The second device may be of another type, and reject what is meant for the first.
        Code::DuplicateAddress | Code::PrmFault | Code::CfgFault | Code::DataLength => is_at(finding, &[address]),
        Code::NoReply if is_at(finding, missing) => true,
        _ => is_symptom_at(finding, &[address]),
    });
}

/// The configured stations that have not been heard at all.
fn never_answering(inquiry: &Inquiry<'_>) -> Vec<u8> {
    let addresses = inquiry.open_of(&[Code::NoReply]).into_iter().map(|(address, _)| address);
    let is_silent = |address: &u8| {
        let absence = inquiry.case.link(*address).faults.absences.standing();
        absence.is_some_and(|absence| absence.last_reply.is_none())
    };
    addresses.filter(is_silent).collect()
}
