//! Watchdogs that are too short for the bus.

use super::inquiry::{Draft, START_UP_SYMPTOMS, addresses, is_at};
use super::{CauseCode, Certainty, Inquiry, masters};
use crate::analysis::findings::{Case, Detail, Pause};
use crate::analysis::{Code, Finding};
use crate::protocol::dp::Parameters;
use crate::text::Text;
use crate::time::Span;

/// A watchdog that runs out this often is not the victim of one long pause.
const REPEATED: u64 = 3;
/// A pause of so many mean cycles is a break in the traffic, and no long cycle.
const CYCLES_OF_A_BREAK: u64 = 10;
pub(super) const OWN_CODES: [Code; 2] = [Code::WatchdogExpired, Code::WatchdogTight];

pub(super) fn too_short(inquiry: &mut Inquiry<'_>) {
    let mut affected = inquiry.open_of(&OWN_CODES);
    affected.retain(|(_, finding)| !masters::follows_displacement(inquiry, finding));
    if affected.iter().any(|(_, finding)| finding.count >= REPEATED) || inquiry.damage().is_none() {
        conclude(inquiry, &affected);
    }
    if !inquiry.case.statistics.timebase().knows_seconds() {
        without_times(inquiry);
    }
}

/// Makes one cause of these findings of the watchdog rule, since one project has set all those watchdogs.
pub(super) fn conclude(inquiry: &mut Inquiry<'_>, affected: &[(u8, &Finding)]) {
    let worst = affected.iter().max_by_key(|(_, finding)| (finding.code == Code::WatchdogExpired, finding.count));
    let Some(&(example, finding)) = worst else { return };
    let Detail::Pause(pause) = finding.detail else { return };
    let stations = addresses(affected);
    let has_expired = finding.code == Code::WatchdogExpired;

    let headline = if has_expired { "lead-watchdog" } else { "lead-watchdog-tight" };
    let mut draft = inquiry.draft(CauseCode::Watchdog, &stations, headline);
    let figures = Text::new(if has_expired { "evidence-watchdog" } else { "evidence-watchdog-tight" })
        .with("station", inquiry.case.label(example))
        .with("watchdog", Span::Ns(pause.watchdog_ns))
        .with("pause", Span::Ns(pause.pause_ns))
        .with("count", finding.count);
    draft.evidence(figures);
    let cycle = inquiry.case.statistics.station(example).and_then(|station| inquiry.case.cycle(station));
    if let Some(cycle) = cycle {
        draft.evidence(Text::new("summary-mean-cycle").with("cycle", cycle));
    }
    if finding.count >= REPEATED && !is_rare(inquiry.case, example, pause) {
        draft.certainty(Certainty::Sure);
    } else {
        draft.certainty(Certainty::Possible).doubt(&[CauseCode::MasterStopped], "decider-buffer-pause");
    }
    draft.step(Text::new("step-longer-watchdog").with("time", Span::Ns(ample_watchdog_ns(pause.pause_ns))));
    draft.step("step-shorter-cycle");
    add(inquiry, draft, &stations);
}

/// Whether this pause is far longer than the station's usual cycle.
pub(super) fn is_rare(case: &Case<'_>, address: u8, pause: Pause) -> bool {
    let cycle = case.statistics.station(address).and_then(|station| station.cycle());
    cycle.is_some_and(|cycle| pause.pause_ns / CYCLES_OF_A_BREAK >= cycle.mean())
}

/// Three times the pause, rounded up to the 10 ms in which a watchdog is set.
fn ample_watchdog_ns(pause_ns: u64) -> u64 {
    const STEP_NS: u64 = 10_000_000;
    pause_ns.saturating_mul(3).div_ceil(STEP_NS).saturating_mul(STEP_NS)
}

/// A source without times shows only that several slaves with a watchdog keep asking for their parameters.
fn without_times(inquiry: &mut Inquiry<'_>) {
    let case = inquiry.case;
    let watchdog_ms = |address: u8| {
        let dossier = case.dossiers.get(usize::from(address))?;
        Parameters::parse(&dossier.parameters.data)?.watchdog_ms()
    };
    let mut looping = inquiry.open_of(&[Code::StartupLoop, Code::SlaveRestart]);
    looping.retain(|(_, finding)| !masters::follows_displacement(inquiry, finding));
    looping.retain(|&(address, finding)| {
        let is_undisturbed = case.link(address).faults.setbacks * 2 < finding.count;
        finding.count >= REPEATED && is_undisturbed && watchdog_ms(address).is_some()
    });
    let stations = addresses(&looping);
    let Some(shortest) = stations.iter().filter_map(|&address| watchdog_ms(address)).min() else { return };
    if stations.len() < 2 {
        return;
    }
    let mut draft = inquiry.draft(CauseCode::Watchdog, &stations, "lead-watchdog");
    let watchdog = Span::Ns(u64::from(shortest) * 1_000_000);
    draft.certainty(Certainty::Possible).evidence(Text::new("evidence-watchdog-untimed").with("watchdog", watchdog));
    draft.step("advice-watchdog_tight").doubt(&[CauseCode::SharedPath], "decider-capture-times");
    add(inquiry, draft, &stations);
}

fn add(inquiry: &mut Inquiry<'_>, draft: Draft, stations: &[u8]) {
    inquiry.conclude(draft, |finding| {
        (OWN_CODES.contains(&finding.code) || START_UP_SYMPTOMS.contains(&finding.code)) && is_at(finding, stations)
    });
}
