//! Devices that are not what their master expects, or that report a fault of their own.

use super::inquiry::{Draft, START_UP_SYMPTOMS, addresses, is_at};
use super::{CauseCode, Certainty, Inquiry};
use crate::analysis::findings::Detail;
use crate::analysis::{Code, Finding, Severity, State};
use crate::text::Text;

/// A panel or a programming device answers where the master expects a slave.
pub(super) fn master_at_a_slaves_address(inquiry: &mut Inquiry<'_>) {
    for (address, finding) in inquiry.open_of(&[Code::NegativeReply]) {
        let state = inquiry.case.statistics.station(address).map(|station| station.state);
        // A controller can be a master and a slave at once, and refuse while it starts.
        let has_started = state == Some(State::DataExchange) && !finding.is_standing;
        if finding.detail != Detail::AnswersAsMaster || has_started {
            continue;
        }
        let evidence = Text::new("evidence-answers-as-master")
            .with("count", finding.count)
            .with("when", inquiry.case.when(finding.first()));
        let mut draft = inquiry.draft(CauseCode::WrongDevice, &[address], "lead-master-at-address");
        draft.certainty(Certainty::likely_if(finding.count >= 3)).evidence(evidence).step("step-find-panel");
        draft.doubt(&[CauseCode::DuplicateAddress], "decider-unplug-panel");
        if finding.is_standing {
            draft.stops_work();
        }
        // If the slave is there too, the two collide.
        let has_damage = inquiry.case.link(address).faults.damaged.all >= 3;
        inquiry.garbling.set(address, true);
        inquiry.conclude(draft, |finding| match finding.code {
            Code::DamagedFrames => has_damage,
            _ => is_at(finding, &[address]),
        });
    }
}

/// Slaves that reject their parameters, their configuration, their outputs or their master.
pub(super) fn rejections(inquiry: &mut Inquiry<'_>) {
    swapped_addresses(inquiry);
    // Wrong outputs make some slaves report Cfg_Fault, so they come first.
    for code in [Code::DataLength, Code::Locked, Code::PrmFault, Code::CfgFault, Code::EarlierFault] {
        for (address, finding) in inquiry.open_of(&[code]) {
            let draft = rejection(inquiry, address, finding);
            let own_codes: &[Code] = match code {
                Code::DataLength if finding.severity == Severity::Error => &[Code::CfgFault],
                Code::Locked => &[Code::PrmFault, Code::CfgFault],
                Code::PrmFault if matches!(finding.detail, Detail::Idents { .. }) => &[Code::CfgFault],
                _ => &[],
            };
            inquiry.conclude(draft, |other| {
                let follows =
                    other.code == code || own_codes.contains(&other.code) || START_UP_SYMPTOMS.contains(&other.code);
                follows && is_at(other, &[address])
            });
        }
    }
}

fn rejection(inquiry: &Inquiry<'_>, address: u8, finding: &Finding) -> Draft {
    let (code, headline) = match (finding.code, &finding.detail) {
        (Code::DataLength, &Detail::Partner(master)) => {
            (CauseCode::DataLength, Text::new("lead-output-length").with("master", inquiry.case.label(master)))
        }
        (Code::DataLength, _) => (CauseCode::DataLength, "lead-input-length".into()),
        (Code::Locked, _) => (CauseCode::SlaveLocked, "lead-locked".into()),
        (_, Detail::Idents { .. }) => (CauseCode::WrongDevice, "lead-wrong-device".into()),
        (_, Detail::EmptyConfiguration) => (CauseCode::WrongModules, "lead-no-modules".into()),
        (Code::CfgFault, _) | (_, Detail::EarlierFault { is_of_modules: true }) => {
            (CauseCode::WrongModules, "lead-wrong-modules".into())
        }
        _ => (CauseCode::WrongParameters, "lead-wrong-parameters".into()),
    };
    let mut draft = inquiry.draft(code, &[address], headline);
    draft.certainty(Certainty::Sure).evidence(finding.summary.clone());
    match finding.detail {
        Detail::Idents { .. } => draft.step("step-compare-type").step("step-check-address").step("step-project-gsd"),
        // The flag may be left from a project that has been corrected since.
        Detail::EarlierFault { is_of_modules } => {
            let advice = if is_of_modules { "advice-cfg_fault.unknown" } else { "advice-prm_fault.unknown" };
            draft.certainty(Certainty::Likely).step(advice).step("step-capture-start")
        }
        _ => draft.step(finding.advice.clone()),
    };
    draft
}

/// Two devices that each have the ident number which the master expects of the other.
fn swapped_addresses(inquiry: &mut Inquiry<'_>) {
    let rejecting = inquiry.open_of(&[Code::PrmFault]);
    for &(address, finding) in &rejecting {
        let Detail::Idents { expected, own } = finding.detail else { continue };
        let mirror = Detail::Idents { expected: own, own: expected };
        let alike = rejecting.iter().filter(|(_, other)| other.detail == finding.detail).count();
        let mirrors: Vec<_> = rejecting.iter().filter(|(_, other)| other.detail == mirror).collect();
        // With a third device of either type, nothing shows which two were swapped.
        if alike != 1 || mirrors.len() != 1 {
            continue;
        }
        let Some(&&(other_address, other)) = mirrors.first() else { continue };
        // Each pair comes up twice.
        if address > other_address {
            continue;
        }
        let stations = [address, other_address];
        let mut draft = inquiry.draft(CauseCode::WrongAddress, &stations, "lead-swapped");
        draft.evidence(finding.summary.clone()).evidence(other.summary.clone());
        draft.step("step-swap-addresses").step("step-power-cycle");
        draft.doubt(&[CauseCode::WrongDevice], "decider-name-plates");
        inquiry.conclude(draft, |finding| {
            let follows =
                matches!(finding.code, Code::PrmFault | Code::CfgFault) || START_UP_SYMPTOMS.contains(&finding.code);
            follows && is_at(finding, &stations)
        });
    }
}

/// What devices say of themselves. The bus works for them.
pub(super) fn own_faults(inquiry: &mut Inquiry<'_>) {
    const REPORTS: [Code; 3] = [Code::ExtDiag, Code::PaStatus, Code::NotReady];
    let reports = inquiry.open_of(&REPORTS);
    for address in addresses(&reports) {
        let own: Vec<_> = reports.iter().filter(|(at, _)| *at == address).map(|(_, finding)| *finding).collect();
        let stands = own.iter().any(|finding| finding.is_standing);
        let headline = if stands { "lead-device-fault" } else { "lead-device-fault-over" };
        let mut draft = inquiry.draft(CauseCode::DeviceFault, &[address], headline);
        draft.certainty(Certainty::Sure);
        for finding in own {
            draft.evidence(finding.summary.clone()).step(finding.advice.clone());
        }
        inquiry.conclude(draft, |finding| REPORTS.contains(&finding.code) && is_at(finding, &[address]));
    }
}
