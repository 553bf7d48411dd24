//! Relates the findings across stations and time, and names what is behind them. `docs/causes.md` describes each cause.
//!
//! The steps of [`assess`] go from the most specific evidence to the least. Each takes the findings that its cause
//! explains, so that a later step does not blame a victim. In the end every finding above info has a cause.

mod absences;
mod cause;
mod collisions;
mod concentration;
mod devices;
mod groups;
mod inquiry;
mod leftovers;
mod masters;
mod noise;
mod terminator;
mod tokens;
mod watchdog;

use std::cmp::Reverse;

pub use cause::{Cause, CauseCode, Certainty};
use inquiry::Inquiry;

use super::findings::Case;
use super::{Finding, Role, Severity, Station};
use crate::text::Text;

/// All that an examination says about what is wrong.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assessment {
    /// One sentence on the bus as a whole.
    pub verdict: Verdict,
    /// The most important first. A healthy bus has none.
    pub causes: Vec<Cause>,
    /// The symptoms, the worst first. [`Cause::findings`] points into them.
    pub findings: Vec<Finding>,
}

/// One sentence on the bus as a whole: its first cause, or that there is none.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// That of the worst cause, or info.
    pub severity: Severity,
    /// The sentence.
    pub text: Text,
    /// The bus is seen to work: it has cyclic data and no cause, and no frames were left out. Only such a verdict may be shown in green.
    pub is_healthy: bool,
}

impl Assessment {
    /// The findings that this cause explains.
    pub fn findings_of<'a>(&'a self, cause: &'a Cause) -> impl Iterator<Item = &'a Finding> {
        cause.findings.iter().filter_map(|&index| self.findings.get(index))
    }

    /// The findings that belong to no cause. They are all info.
    pub fn other_findings(&self) -> impl Iterator<Item = &Finding> {
        let is_explained = |index: usize| self.causes.iter().any(|cause| cause.findings.contains(&index));
        self.findings.iter().enumerate().filter(move |(index, _)| !is_explained(*index)).map(|(_, finding)| finding)
    }
}

pub(super) fn assess(case: &Case<'_>, findings: Vec<Finding>) -> Assessment {
    let mut inquiry = Inquiry::new(case, &findings);
    devices::master_at_a_slaves_address(&mut inquiry);
    tokens::conflicts(&mut inquiry);
    collisions::late_replies(&mut inquiry);
    collisions::very_late_replies(&mut inquiry);
    collisions::duplicate_addresses(&mut inquiry);
    tokens::newcomer_after_collisions(&mut inquiry);
    devices::rejections(&mut inquiry);
    masters::stopped(&mut inquiry);
    watchdog::too_short(&mut inquiry);
    groups::shared_paths(&mut inquiry);
    terminator::unpowered(&mut inquiry);
    noise::damage(&mut inquiry);
    absences::wrong_addresses(&mut inquiry);
    absences::failed_stations(&mut inquiry);
    masters::in_clear(&mut inquiry);
    devices::own_faults(&mut inquiry);
    tokens::lost(&mut inquiry);
    leftovers::victims(&mut inquiry);
    leftovers::unexplained(&mut inquiry);

    let mut causes = inquiry.into_causes();
    causes.sort_by_key(|cause| {
        let urgency = Reverse((cause.severity, cause.is_standing));
        // A few damaged frames must not lead where a station reports a real fault.
        let is_vague = cause.code == CauseCode::LineDamage && cause.certainty == Certainty::Possible;
        (urgency, is_vague, cause.code.rank(), cause.first.no)
    });
    Assessment { verdict: verdict(&causes, case), causes, findings }
}

fn verdict(causes: &[Cause], case: &Case<'_>) -> Verdict {
    if let Some(first) = causes.first() {
        return Verdict { severity: first.severity, text: first.verdict(), is_healthy: false };
    }
    let has_data = case.statistics.cyclic_share().is_some_and(|share| share > 0.0);
    // A short capture can end before the trouble of a slave amounts to a finding.
    let is_in_trouble = |station: &&Station| station.state.is_fault() && case.link(station.address).is_used();
    let in_trouble = case.statistics.participants().filter(|station| station.role == Role::Slave).find(is_in_trouble);
    let text = match in_trouble {
        _ if case.statistics.frames() == 0 => Text::new("verdict-empty"),
        _ if !has_data => Text::new("verdict-no-exchange"),
        Some(station) => Text::new("verdict-undecided").with("station", case.label(station.address)),
        None => Text::new("verdict-healthy"),
    };
    Verdict { severity: Severity::Info, text, is_healthy: has_data && case.complete && in_trouble.is_none() }
}
