//! The masters: who is in Clear, who joins and leaves the ring, and who loses the token or sends without it.

use super::{Case, Code, Evidence, Findings, Mark, Rule, Severity};
use crate::analysis::trackers::{BusState, Master};
use crate::protocol::{BusParameters, Frame, Kind, Service};
use crate::text::Text;

/// A start-up announces Clear once or twice.
const CLEARS_OF_A_STOP: u64 = 3;
/// A log that drops a token now and then makes a master of the ring seem to send without it.
const INTRUSIONS_OF_A_MEMBER: u64 = 3;

#[derive(Clone, Debug, Default)]
pub(super) struct Masters {
    /// The broadcasts of bus parameters that differ from those of another master.
    differences: Evidence,
}

impl Rule for Masters {
    fn service(&mut self, frame: &Frame<'_>, _address: u8, bus: &BusState) {
        let is_announcement = frame.kind() == Kind::Request(Service::Other)
            && frame.message().is_some_and(|message| BusParameters::parse(&message).is_some());
        if is_announcement && differing_parameters(bus).is_some() {
            self.differences.add(Mark::of(frame));
        }
    }

    fn report(&self, (): &(), case: &Case<'_>, findings: &mut Findings<'_>) {
        for (address, master) in case.bus.masters.all() {
            report_clear(address, master, findings);
            if case.complete {
                report_ring(address, master, case, findings);
            }
        }
        if case.complete {
            report_intrusions(case, findings);
        }
        if let Some(difference) = differing_parameters(case.bus) {
            let summary = Text::new("summary-parameters_differ")
                .with("other", case.label(difference.other))
                .with("name", difference.name)
                .with("own", difference.own_value)
                .with("theirs", difference.other_value);
            let station = Some(difference.master);
            if let Some(finding) =
                findings.raise(Code::ParametersDiffer, Severity::Warning, station, &self.differences, summary)
            {
                finding.is_standing = true;
                finding.detail = super::Detail::Partner(difference.other);
            }
        }
    }
}

fn report_clear(address: u8, master: &Master, findings: &mut Findings<'_>) {
    let station = Some(address);
    let finding = if master.stops.count > 0 {
        let end = if master.is_clear { "summary-clear-stands" } else { "summary-clear-over" };
        let finding =
            findings.raise(Code::MasterClear, Severity::Warning, station, &master.stops, "summary-master_clear");
        finding.map(|finding| finding.and(Text::new(end)))
    } else {
        let severity = Severity::warning_if(master.clears.count >= CLEARS_OF_A_STOP);
        findings.raise(Code::MasterClear, severity, station, &master.clears, "summary-master_clear-stays")
    };
    if let Some(finding) = finding {
        finding.is_standing = master.is_clear;
    }
}

fn report_ring(address: u8, master: &Master, case: &Case<'_>, findings: &mut Findings<'_>) {
    let station = Some(address);
    // A programming device comes and goes.
    let severity = if case.bus.masters.has_exchanged(address) { Severity::Error } else { Severity::Info };
    let is_back = case.bus.masters.is_in_ring(address);
    if let Some(finding) =
        findings.raise(Code::MasterLeft, severity, station, &master.departures, "summary-master_left")
    {
        finding.and(is_back.then(|| Text::new("summary-master-back"))).is_standing = !is_back;
    }
    findings.raise(Code::MasterJoined, Severity::Info, station, &master.joins, "summary-master_joined");
    let (evidence, summary) = if master.lost_tokens.count > 0 {
        (&master.lost_tokens, Text::new("summary-lost_token").with("claimant", case.label(master.claimant)))
    } else {
        (&master.repeated_tokens, Text::new("summary-lost_token-repeated"))
    };
    findings.raise(Code::LostToken, Severity::Warning, station, evidence, summary);
}

fn report_intrusions(case: &Case<'_>, findings: &mut Findings<'_>) {
    let cycles = &case.bus.cycles;
    // Without collisions, a master of the ring only seems to intrude because the source has missed a token.
    let has_collisions = cycles.collisions.count > 0 && cycles.collisions.count * 4 >= cycles.damage.whole;
    for (&address, intrusions) in &case.bus.turns.intrusions {
        let is_repeated = intrusions.evidence.count >= INTRUSIONS_OF_A_MEMBER;
        // The data of a damaged frame can hold what looks like one request, from any address.
        let link = case.link(address);
        let is_real = link.sent_as_master() > 1 || has_collisions && !link.is_used();
        let is_proven = intrusions.was_stranger && is_real || is_repeated && has_collisions;
        if !is_proven {
            continue;
        }
        let summary = Text::new("summary-second_token").with("holder", case.label(intrusions.holder));
        if let Some(finding) =
            findings.raise(Code::SecondToken, Severity::Warning, Some(address), &intrusions.evidence, summary)
        {
            finding.detail = super::Detail::Partner(intrusions.holder);
        }
    }
}

/// A bus parameter in which two masters differ.
struct Difference {
    master: u8,
    other: u8,
    name: Text,
    own_value: u64,
    other_value: u64,
}

/// The first difference that can disturb the ring. Ttr and the retry limit may differ without harm to it.
fn differing_parameters(bus: &BusState) -> Option<Difference> {
    let values = |parameters: &BusParameters| {
        [
            ("field-bus-slot_bits", u64::from(parameters.slot_bits)),
            ("field-bus-max_tsdr_bits", parameters.max_tsdr_bits.into()),
            ("field-bus-highest_address", parameters.highest_address.into()),
        ]
    };
    let mut present = bus.statistics.announced_parameters().filter(|own| bus.masters.is_in_ring(own.master));
    let first = present.next()?;
    for other in present {
        for ((name, own_value), (_, other_value)) in values(first).into_iter().zip(values(other)) {
            if own_value != other_value {
                let name = Text::new(name);
                return Some(Difference { master: first.master, other: other.master, name, own_value, other_value });
            }
        }
    }
    None
}
