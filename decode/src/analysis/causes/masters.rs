//! Masters that do not do their work: gone, silent, no longer polling, or in Clear.

use super::inquiry::{Draft, is_at};
use super::{CauseCode, Certainty, Inquiry, watchdog};
use crate::analysis::findings::Detail;
use crate::analysis::trackers::Absence;
use crate::analysis::{Code, Finding, Mark, Role};
use crate::text::Text;
use crate::time::Span;

/// What a slave shows when its master comes back after a pause.
const AFTER_A_PAUSE: [Code; 5] =
    [Code::NotPolled, Code::WatchdogExpired, Code::WatchdogTight, Code::SlaveRestart, Code::NegativeReply];
/// A master that clears by itself does so within so many cycles of a slave's failure.
const CYCLES_TO_CLEAR: u64 = 4;

pub(super) fn stopped(inquiry: &mut Inquiry<'_>) {
    for (master, finding) in inquiry.open_of(&[Code::MasterLeft]) {
        if is_displaced(inquiry, master, finding) {
            inquiry.displaced.set(master, true);
        } else {
            left(inquiry, master, finding);
        }
    }
    if let Some(finding) = inquiry.open().into_iter().find(|finding| finding.code == Code::BusSilent) {
        silent(inquiry, finding);
    }
    for master in masters(inquiry) {
        if !inquiry.displaced.contains(master) {
            silent_beyond_watchdog(inquiry, master);
            not_polling(inquiry, master);
        }
    }
    serves_nobody(inquiry);
}

/// Whether a master has left the ring through no fault of its own. After damage or a lost token the ring forms anew,
/// and a master has to wait until a poll finds it. One that is really gone does not answer that poll.
fn is_displaced(inquiry: &Inquiry<'_>, master: u8, departures: &Finding) -> bool {
    let link = inquiry.case.link(master);
    let has_answered = link.last_reply() > departures.frames.last().copied();
    match inquiry.damage() {
        // Noise can take a poll's reply too.
        Some(damage) if damage.count >= departures.count => {
            link.quiet_silences() < 2 * departures.count && (has_answered || damage.is_standing)
        }
        _ => link.quiet_silences() == 0 && has_answered && inquiry.all_of(Code::LostToken).next().is_some(),
    }
}

/// Whether this finding is what a displaced master, or one of its slaves, shows for that reason alone.
pub(super) fn follows_displacement(inquiry: &Inquiry<'_>, finding: &Finding) -> bool {
    let Some(station) = finding.station.and_then(|address| inquiry.case.statistics.station(address)) else {
        return false;
    };
    if finding.code == Code::MasterLeft {
        return inquiry.displaced.contains(station.address);
    }
    let Some(master) = station.master.filter(|&master| inquiry.displaced.contains(master)) else { return false };
    let departures = inquiry.all_of(Code::MasterLeft).find(|own| own.station == Some(master));
    is_accounted_for(finding, departures.map_or(0, |departures| departures.count))
}

/// Whether so many pauses of its master account for this finding of a slave. If it shows more, it has a fault of its
/// own.
fn is_accounted_for(finding: &Finding, pauses: u64) -> bool {
    finding.code == Code::NotPolled || AFTER_A_PAUSE.contains(&finding.code) && finding.count <= pauses + 1
}

fn masters(inquiry: &Inquiry<'_>) -> Vec<u8> {
    let masters = inquiry.case.statistics.stations().filter(|station| station.role == Role::Master);
    masters.map(|station| station.address).collect()
}

/// The slaves with which this master has exchanged data.
fn slaves_of(inquiry: &Inquiry<'_>, master: u8) -> Vec<u8> {
    let slaves = inquiry.case.statistics.participants().filter(|station| station.master == Some(master));
    slaves.map(|station| station.address).collect()
}

fn unpolled_by<'a>(inquiry: &Inquiry<'a>, master: u8) -> Vec<(u8, &'a Finding)> {
    let mut unpolled = inquiry.open_of(&[Code::NotPolled]);
    unpolled.retain(|(_, finding)| finding.detail == Detail::Partner(master));
    unpolled
}

/// Adds the cause with what these masters and their slaves show after `pauses` of the masters.
fn conclude(inquiry: &mut Inquiry<'_>, draft: Draft, masters: &[u8], pauses: u64, own_codes: &[Code]) {
    let slaves: Vec<_> = masters.iter().flat_map(|&master| slaves_of(inquiry, master)).collect();
    inquiry.conclude(draft, |finding| {
        let is_own = own_codes.contains(&finding.code) && (finding.station.is_none() || is_at(finding, masters));
        is_own || is_at(finding, &slaves) && is_accounted_for(finding, pauses)
    });
}

fn left(inquiry: &mut Inquiry<'_>, master: u8, finding: &Finding) {
    let headline = if finding.is_standing { "lead-master-gone" } else { "lead-master-was-gone" };
    let mut draft = inquiry.draft(CauseCode::MasterStopped, &[master], headline);
    draft.evidence(finding.summary.clone()).step("step-master-supply").step("step-read-buffer");
    draft.doubt(&[CauseCode::SharedPath, CauseCode::TokenConflict], "decider-master-lamps");
    conclude(inquiry, draft, &[master], finding.count, &[Code::MasterLeft, Code::LostToken, Code::MasterClear]);
}

fn silent(inquiry: &mut Inquiry<'_>, finding: &Finding) {
    let mut masters = masters(inquiry);
    masters.retain(|&master| inquiry.case.bus.masters.has_exchanged(master));
    let mut draft = inquiry.draft(CauseCode::MasterStopped, &masters, "lead-bus-silent");
    draft.certainty(Certainty::Possible).evidence(finding.summary.clone());
    draft.step("step-read-buffer").step("step-master-supply").step("step-look-for-short");
    draft.doubt(&[CauseCode::AnalyzerConnection, CauseCode::LineDamage], "decider-buffer-silence");
    conclude(inquiry, draft, &masters, finding.count, &[Code::BusSilent, Code::LostToken]);
}

/// The whole bus has been silent for longer than the watchdogs, which are ample for its usual cycle.
fn silent_beyond_watchdog(inquiry: &mut Inquiry<'_>, master: u8) {
    let case = inquiry.case;
    let slaves = slaves_of(inquiry, master);
    let mut breaks = Vec::new();
    for (address, finding) in inquiry.open_of(&watchdog::OWN_CODES) {
        if let Detail::Pause(pause) = finding.detail
            && pause.was_silent
            && slaves.contains(&address)
            && watchdog::is_rare(case, address, pause)
        {
            breaks.push((finding, pause));
        }
    }
    let Some(&(finding, pause)) = breaks.iter().max_by_key(|(finding, _)| finding.count) else { return };
    let evidence = Text::new("evidence-silent-beyond-watchdog")
        .with("count", finding.count)
        .with("when", case.when(finding.first()))
        .with("pause", Span::Ns(pause.pause_ns))
        .with("watchdog", Span::Ns(pause.watchdog_ns));
    let mut draft = inquiry.draft(CauseCode::MasterStopped, &[master], "lead-bus-silent");
    draft.evidence(evidence).step("step-master-supply").step("step-read-buffer").step("step-look-for-short");
    draft.doubt(&[CauseCode::SharedPath], "decider-buffer-cut");
    conclude(inquiry, draft, &[master], finding.count, &[Code::LostToken]);
}

/// Slaves answer the GAP poll and get nothing else, as after a stop that came before the capture.
fn serves_nobody(inquiry: &mut Inquiry<'_>) {
    let idle: Vec<_> = inquiry.open_of(&[Code::UnusedAddress]).into_iter().map(|(address, _)| address).collect();
    if idle.is_empty() {
        return;
    }
    let mut draft = inquiry.draft(CauseCode::MasterStopped, &masters(inquiry), "lead-serves-nobody");
    draft.certainty(Certainty::Possible);
    draft.evidence(Text::new("evidence-serves-nobody").with("slaves", inquiry.list(&idle)));
    draft.step("step-mode-switch").step("step-project-loaded");
    draft.doubt(&[CauseCode::SharedPath], "decider-master-lamps");
    inquiry.conclude(draft, |finding| finding.code == Code::UnusedAddress);
}

fn not_polling(inquiry: &mut Inquiry<'_>, master: u8) {
    let case = inquiry.case;
    let unpolled = unpolled_by(inquiry, master);
    let Some(last_request) = unpolled.iter().filter_map(|(_, finding)| finding.frames.last()).max() else { return };
    let slaves: Vec<_> = unpolled.iter().map(|(address, _)| *address).collect();
    let pauses = unpolled.iter().map(|(_, finding)| finding.count).max().unwrap_or(0);
    let stands = unpolled.iter().any(|(_, finding)| finding.is_standing);
    let is_unpolled = |slave: u8| case.statistics.station(slave).is_some_and(|station| station.is_unpolled());
    let is_all = slaves_of(inquiry, master).into_iter().all(|slave| slaves.contains(&slave) || is_unpolled(slave));
    let named = |id: &'static str| Text::new(id).with("slaves", inquiry.list(&slaves)).with("count", slaves.len());

    let headline = match (is_all, stands) {
        (true, true) => Text::new("lead-polling-stopped"),
        (true, false) => Text::new("lead-polling-paused"),
        (false, _) => named("lead-polling-some"),
    };
    let mut draft = inquiry.draft(CauseCode::MasterStopped, &[master], headline);
    draft.certainty(if is_all { Certainty::Sure } else { Certainty::Likely });
    draft.evidence(named("evidence-not-polled").with("when", case.when(*last_request)));
    if is_all {
        draft.step("step-mode-switch").step("step-read-buffer");
    } else {
        draft.step(named("step-deactivated")).step("step-read-buffer");
    }
    conclude(inquiry, draft, &[master], pauses, if is_all { &[Code::MasterClear] } else { &[] });
}

/// Call it when the stations' absences have their causes, since Clear may only follow from one of them.
pub(super) fn in_clear(inquiry: &mut Inquiry<'_>) {
    for (master, finding) in inquiry.open_of(&[Code::MasterClear]) {
        if let Some(place) = failure_before(inquiry, master, finding) {
            let sentence = Text::new("evidence-auto-clear").with("master", inquiry.case.label(master));
            inquiry.add_evidence(place, sentence);
            inquiry.attach(place, |other| other == finding);
            continue;
        }
        let headline = if finding.is_standing { "lead-clear" } else { "lead-clear-over" };
        let mut draft = inquiry.draft(CauseCode::MasterStopped, &[master], headline);
        draft.certainty(Certainty::Sure).evidence(finding.summary.clone());
        if finding.is_standing {
            draft.stops_work().step("step-mode-switch");
        }
        draft.step("step-read-buffer");
        inquiry.conclude(draft, |other| other == finding);
    }
}

/// The place of the cause whose station has failed just before each of this master's changes into Clear.
fn failure_before(inquiry: &Inquiry<'_>, master: u8, clear: &Finding) -> Option<usize> {
    let follows = |stop: &Mark, absence: &Absence| {
        let cycle_frames = absence.first_miss.no.0 - absence.start().no.0;
        let latest = absence.first_miss.no.0 + CYCLES_TO_CLEAR * cycle_frames;
        absence.last_reply.is_some() && (absence.first_miss.no.0..=latest).contains(&stop.no.0)
    };
    let slaves = slaves_of(inquiry, master);
    inquiry.causes().iter().position(|cause| {
        let own = cause.stations.iter().filter(|address| slaves.contains(address));
        let absences: Vec<_> = own.flat_map(|&address| inquiry.case.link(address).faults.absences.iter()).collect();
        clear.frames.iter().all(|stop| absences.iter().any(|absence| follows(stop, absence)))
    })
}
