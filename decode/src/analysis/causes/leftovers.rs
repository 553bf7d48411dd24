//! The findings that no step has taken: victims of a cause that is known, or symptoms that stand alone.

use super::inquiry::{Draft, SYMPTOMS, is_at, is_symptom_at};
use super::{CauseCode, Certainty, Inquiry, absences, masters, noise, tokens, watchdog};
use crate::analysis::findings::Detail;
use crate::analysis::{Code, Finding, Role};
use crate::text::Text;

/// What damage to frames can bring about besides [`SYMPTOMS`].
const OF_DAMAGE: [Code; 7] = [
    Code::LostToken,
    Code::MasterLeft,
    Code::SecondToken,
    Code::WatchdogExpired,
    Code::WatchdogTight,
    Code::DuplicateAddress,
    Code::Dpv1Error,
];
/// On a bus with damage, so few retries at one station need no cause of their own.
const STRAY_RETRIES: u64 = 2;

/// Gives each symptom to a cause at its own station, or else to one that damages frames.
pub(super) fn victims(inquiry: &mut Inquiry<'_>) {
    for finding in inquiry.open() {
        let Some(address) = finding.station else { continue };
        let causes = inquiry.causes();
        let own = causes.iter().position(|cause| cause.stations.contains(&address));
        // A cause that spoils other stations' frames comes before one that keeps to its own.
        let damaging = causes.iter().enumerate().filter(|(_, cause)| inquiry.explains_damage(cause));
        let damaging = damaging.min_by_key(|(_, cause)| {
            matches!(cause.code, CauseCode::LocalDamage | CauseCode::DuplicateAddress | CauseCode::AnalyzerConnection)
        });
        let faults = &inquiry.case.link(address).faults;
        // The end of a collision can look like a whole request, which its slave has still missed.
        let is_stray = finding.code == Code::Retries && finding.count <= STRAY_RETRIES;
        let follows_damage = is_stray || faults.setbacks_after_damage * 2 >= faults.setbacks;
        let is_symptom = SYMPTOMS.contains(&finding.code);
        let may_follow = is_symptom && finding.detail != Detail::OnlyPolls || OF_DAMAGE.contains(&finding.code);
        let place = match damaging {
            _ if masters::follows_displacement(inquiry, finding) => {
                let of_token = causes.iter().position(|cause| inquiry.explains(cause, Code::LostToken));
                damaging.map(|(place, _)| place).or(of_token)
            }
            Some((place, _)) if may_follow && follows_damage && (faults.setbacks > 0 || own.is_none()) => Some(place),
            _ => own.filter(|_| is_symptom),
        };
        if let Some(place) = place {
            inquiry.attach(place, |other| other == finding);
        }
    }
}

/// Makes a cause of whatever is still open, so that no fault goes without one.
pub(super) fn unexplained(inquiry: &mut Inquiry<'_>) {
    let watchdogs = inquiry.open_of(&[Code::WatchdogExpired, Code::WatchdogTight]);
    watchdog::conclude(inquiry, &watchdogs);
    for (address, finding) in inquiry.open_of(&[Code::SlowReply]) {
        let mut draft = inquiry.draft(CauseCode::SlotTime, &[address], "lead-slow");
        draft.certainty(Certainty::Possible).evidence(finding.summary.clone());
        draft.step("step-links-in-project").step("step-longer-slot");
        draft.doubt(&[CauseCode::DeviceFault], "decider-double-slot");
        inquiry.conclude(draft, |other| is_symptom_at(other, &[address]));
    }
    retries_without_damage(inquiry);
    for finding in inquiry.open() {
        if inquiry.open().contains(&finding) {
            let draft = alone(inquiry, finding);
            let stations: Vec<_> = finding.station.into_iter().collect();
            inquiry.conclude(draft, |other| other == finding || is_symptom_at(other, &stations));
        }
    }
}

/// The master repeats requests, but the analyzer sees nothing wrong: frames are damaged where it does not listen.
fn retries_without_damage(inquiry: &mut Inquiry<'_>) {
    let mut retried = inquiry.open_of(&[Code::Retries]);
    let others = inquiry.open_of(&[Code::NegativeReply, Code::SlaveRestart, Code::StartupLoop]);
    retried.retain(|(address, finding)| finding.count > 1 || others.iter().all(|(other, _)| other != address));
    if retried.is_empty() {
        return;
    }
    let stations: Vec<_> = retried.iter().map(|(address, _)| *address).collect();
    let count: u64 = retried.iter().map(|(_, finding)| finding.count).sum();
    let slaves = inquiry.case.statistics.participants().filter(|station| station.role == Role::Slave).count();
    let mut draft = if stations.len() <= noise::most_stations_at_one_spot(slaves) {
        inquiry.draft(CauseCode::LocalDamage, &stations, "lead-unseen-damage")
    } else {
        inquiry.draft(CauseCode::LineDamage, &[], "lead-unseen-damage-spread")
    };
    draft.certainty(Certainty::Possible).evidence(Text::new("evidence-unseen-damage").with("count", count));
    draft.step("step-move-analyzer").step("step-terminators").step("step-shield");
    draft.doubt(&[CauseCode::SlotTime], "decider-double-slot");
    inquiry.conclude(draft, |finding| is_symptom_at(finding, &stations));
}

/// A cause that says little more than its one finding.
fn alone(inquiry: &Inquiry<'_>, finding: &Finding) -> Draft {
    let stations: Vec<_> = finding.station.into_iter().collect();
    let has_more = |code: Code| inquiry.open().iter().any(|other| other.code == code && is_at(other, &stations));
    let start = |code: CauseCode, headline: &'static str| {
        let mut draft = inquiry.draft(code, &stations, headline);
        draft.certainty(Certainty::Possible).evidence(finding.summary.clone());
        draft
    };
    let mut draft;
    match finding.code {
        Code::NoReply if finding.detail == Detail::OnlyPolls => {
            draft = start(CauseCode::WrongDevice, "lead-no-dp");
            draft.step("step-compare-type").step("step-station-application");
            draft.doubt(&[CauseCode::DeviceFault], "decider-unplug");
        }
        Code::NoReply => {
            draft = start(CauseCode::StationFailed, "lead-never-answers");
            absences::advise_on_silence(inquiry, &mut draft);
            draft.doubt(&[CauseCode::WrongAddress], "decider-address-switch");
        }
        Code::Dpv1Error | Code::Dpv1Abort if !has_more(Code::StationLost) => {
            draft = start(CauseCode::AcyclicAccess, "lead-acyclic");
            draft.certainty(Certainty::Sure).step(finding.advice.clone());
        }
        Code::LostToken | Code::MasterLeft | Code::SecondToken => draft = tokens::lost_at(inquiry, &stations, finding),
        Code::DuplicateAddress => {
            draft = start(CauseCode::DuplicateAddress, "lead-duplicate");
            draft.step("step-find-twin").doubt(&[CauseCode::SlotTime], "decider-unplug");
        }
        Code::DamagedFrames => {
            draft = start(CauseCode::LineDamage, "lead-some-damage");
            draft.step("step-terminators").doubt(&[CauseCode::AnalyzerConnection], "decider-other-socket");
        }
        Code::StationLost | Code::Retries => {
            draft = start(CauseCode::StationFailed, "lead-station-was-gone");
            draft.step("step-station-supply").step("step-station-connector");
            draft.doubt(&[CauseCode::LocalDamage], "decider-move-analyzer");
        }
        _ => {
            draft = start(CauseCode::StationFailed, "lead-station-restarts");
            draft.step("step-station-supply").step(finding.advice.clone());
            draft.doubt(&[CauseCode::Watchdog, CauseCode::DeviceFault], "decider-double-watchdog");
        }
    }
    draft
}
