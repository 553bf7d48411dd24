//! Damage that no collision explains: at the analyzer only, at a few stations, or all over the bus.

use super::concentration::{self, Sender};
use super::inquiry::{Draft, is_symptom_at};
use super::{CauseCode, Certainty, Inquiry, absences};
use crate::analysis::findings::{Case, Detail};
use crate::analysis::trackers::Witnesses;
use crate::analysis::{Code, Finding, Role};
use crate::text::{Arg, Text};

/// Less damage than this shows nothing of its place.
const TELLING: u64 = 3;
/// From so many damaged frames on, their pattern is more than chance.
const CONVINCING: u64 = 10;
/// More stations than this are no longer "a few", unless most others are spared.
const A_FEW: usize = 3;
/// A smaller share would be printed as zero.
const SMALLEST_SHOWN_SHARE: f64 = 0.001;

/// Whether there are only one or two damaged frames.
pub(super) fn is_slight(case: &Case<'_>) -> bool {
    case.bus.cycles.damage.all < TELLING
}

pub(super) fn damage(inquiry: &mut Inquiry<'_>) {
    let case = inquiry.case;
    let Some(finding) = inquiry.damage().filter(|_| !inquiry.is_damage_explained) else { return };
    if is_slight(case) && (inquiry.has_collisions() || absences::account_for(inquiry, finding)) {
        return;
    }
    if !case.complete {
        return line_damage(inquiry, finding, &[]);
    }
    let mut senders = senders(inquiry);
    let witnesses = witnesses(inquiry);
    if !inquiry.has_collisions() && witnesses.heard() > 0 && witnesses.missed() * 20 <= witnesses.heard() {
        return analyzer_connection(inquiry, finding, witnesses);
    }
    if is_at_the_analyzers_end(witnesses) {
        return at_the_analyzers_end(inquiry, finding, witnesses);
    }
    if let Some(unharmed) = heard_by_unharmed_stations(inquiry) {
        analyzer_connection(inquiry, finding, unharmed);
        // What is left is the damage that some station has missed.
        for sender in &mut senders {
            sender.damaged = case.link(sender.address).faults.witnesses.replies_missed;
        }
    }

    let (suspects, rest) = concentration::split(senders.clone());
    let slaves = case.statistics.participants().filter(|station| station.role == Role::Slave).count();
    // Noise with a period falls in step with the cycle, and then favours some stations by chance.
    let is_periodic = matches!(finding.detail, Detail::Pattern(pattern) if pattern.is_periodic());
    let is_in_step = is_periodic && Sender::sum(&rest).damaged >= Sender::sum(&suspects).damaged;
    let is_local = !suspects.is_empty() && are_few(suspects.len(), slaves) && !is_in_step;
    let rest = if is_local { rest } else { senders };
    let left = Sender::sum(&rest);
    if is_local {
        for spell in spells(suspects, case) {
            local_damage(inquiry, finding, &spell, left);
        }
    }
    // Every bus has a little damage, which needs no second cause beside one that accounts for much more.
    let is_first = !inquiry.causes().iter().any(|cause| inquiry.explains_damage(cause));
    let explained = case.bus.cycles.damage.all.saturating_sub(left.damaged);
    let is_heavy = left.rate() >= 0.01 && !inquiry.has_collisions() || left.damaged >= explained;
    if is_first || left.damaged >= CONVINCING && is_heavy {
        if is_at_the_masters_end(witnesses) {
            at_the_masters_end(inquiry, finding, witnesses);
        } else {
            line_damage(inquiry, finding, &rest);
        }
    }
}

/// Sorts the suspects by the time of their damage. Those that are never hit in the same time have separate faults.
fn spells(mut suspects: Vec<Sender>, case: &Case<'_>) -> Vec<Vec<Sender>> {
    if suspects.iter().any(|sender| sender.damaged < CONVINCING) {
        return vec![suspects];
    }
    let span = |sender: &Sender| case.link(sender.address).faults.damage_span;
    suspects.sort_by_key(|sender| span(sender).first);
    let mut spells: Vec<Vec<Sender>> = Vec::new();
    for suspect in suspects {
        let overlaps = |spell: &&mut Vec<Sender>| spell.iter().any(|other| span(other).last >= span(&suspect).first);
        match spells.last_mut().filter(overlaps) {
            Some(spell) => spell.push(suspect),
            None => spells.push(vec![suspect]),
        }
    }
    for spell in &mut spells {
        spell.sort_by_key(|sender| sender.address);
    }
    spells
}

fn are_few(suspects: usize, slaves: usize) -> bool {
    suspects == 1 || suspects < slaves && suspects <= most_stations_at_one_spot(slaves)
}

/// More stations than this, on a bus of so many slaves, do not share one bad spot.
pub(super) fn most_stations_at_one_spot(slaves: usize) -> usize {
    A_FEW.max(slaves / 2)
}

/// Each station with the damage of its frames that has no cause yet.
fn senders(inquiry: &Inquiry<'_>) -> Vec<Sender> {
    let case = inquiry.case;
    let mut all = Vec::new();
    for (address, link) in case.bus.cycles.links() {
        let mut damaged = link.faults.damaged;
        // While noise spoils every request, only the master sends. That says nothing of the place.
        damaged.remove(link.faults.damaged_in_runs);
        // A collision is booked to the master whose frame it has hit.
        for (other, other_link) in case.bus.cycles.links() {
            let faults = &other_link.faults;
            if inquiry.overrunning.contains(other) && faults.master == address {
                damaged.remove(faults.overruns.count);
            }
            if inquiry.colliding.contains(other) && faults.successor == address {
                damaged.remove(faults.after_token.count);
            }
        }
        // Collisions leave more pieces than can be traced, but few that have the shape of a frame.
        let damaged = if inquiry.has_collisions() { damaged.whole } else { damaged.all };
        if !inquiry.garbling.contains(address) && (link.sent_frames > 0 || damaged >= TELLING) {
            all.push(Sender { address, frames: link.sent_frames, bytes: link.sent_bytes, damaged });
        }
    }
    all
}

fn witnesses(inquiry: &Inquiry<'_>) -> Witnesses {
    let mut sum = Witnesses::default();
    for (address, link) in inquiry.case.bus.cycles.links() {
        if !inquiry.garbling.contains(address) {
            sum.add(link.faults.witnesses);
        }
    }
    sum
}

/// The sum for the stations that have missed nothing, if those show a fault at the analyzer beside a real one.
fn heard_by_unharmed_stations(inquiry: &Inquiry<'_>) -> Option<Witnesses> {
    let mut sum = Witnesses::default();
    for (_, link) in inquiry.case.bus.cycles.links() {
        if link.faults.witnesses.missed() == 0 {
            sum.add(link.faults.witnesses);
        }
    }
    let is_much = sum.heard() >= CONVINCING && sum.heard() * 4 >= witnesses(inquiry).missed();
    (is_much && sum.replies_heard > 0 && !inquiry.has_collisions()).then_some(sum)
}

/// The master hears what the analyzer does not, but slaves miss it: the analyzer shares their disturbance.
fn is_at_the_analyzers_end(witnesses: Witnesses) -> bool {
    let master_hears = witnesses.replies_heard >= TELLING.max(4 * witnesses.replies_missed);
    master_hears && witnesses.requests_missed >= TELLING.max(witnesses.requests_heard)
}

/// The slaves hear what the analyzer does not, but the master misses it.
fn is_at_the_masters_end(witnesses: Witnesses) -> bool {
    let slaves_hear = witnesses.requests_heard >= TELLING.max(4 * witnesses.requests_missed);
    slaves_hear && witnesses.replies_missed >= TELLING.max(witnesses.replies_heard)
}

fn analyzer_connection(inquiry: &mut Inquiry<'_>, finding: &Finding, witnesses: Witnesses) {
    let mut draft = inquiry.draft(CauseCode::AnalyzerConnection, &[], "lead-analyzer");
    let heard = Text::new("evidence-heard").with("heard", witnesses.heard());
    draft.evidence(share(finding, inquiry.case)).evidence(heard.with("count", witnesses.heard() + witnesses.missed()));
    draft.certainty(Certainty::likely_if(witnesses.heard() >= TELLING));
    draft.step("step-analyzer-lead").step("step-analyzer-settings");
    draft.doubt(&[CauseCode::LocalDamage], "decider-other-socket");
    inquiry.conclude(draft, |other| other == finding);
}

fn both_directions(witnesses: Witnesses) -> Text {
    Text::new("evidence-directions")
        .with("replies_heard", witnesses.replies_heard)
        .with("replies", witnesses.replies_heard + witnesses.replies_missed)
        .with("requests_heard", witnesses.requests_heard)
        .with("requests", witnesses.requests_heard + witnesses.requests_missed)
}

fn at_the_analyzers_end(inquiry: &mut Inquiry<'_>, finding: &Finding, witnesses: Witnesses) {
    let case = inquiry.case;
    let missed = |address: u8| case.link(address).faults.witnesses.requests_missed;
    let slaves = || case.statistics.participants().filter(|station| station.role == Role::Slave);
    let most = slaves().map(|station| missed(station.address)).max().unwrap_or(0);
    // A damaged address can book a request to the wrong station now and then.
    let deaf: Vec<_> = slaves().map(|station| station.address).filter(|&at| missed(at) * 5 >= most).collect();
    let mut draft = if are_few(deaf.len(), slaves().count()) {
        inquiry.draft(CauseCode::LocalDamage, &deaf, "lead-damage-at-far-end")
    } else {
        inquiry.draft(CauseCode::LineDamage, &[], "lead-damage-near-analyzer")
    };
    draft.evidence(share(finding, case)).evidence(both_directions(witnesses));
    add_pattern(&mut draft, finding);
    add_retry_limit(&mut draft, inquiry);
    draft.step("step-shield-here").step("step-terminators");
    draft.doubt(&[CauseCode::AnalyzerConnection], "decider-remove-analyzer");
    conclude(inquiry, draft, finding, &deaf);
}

fn at_the_masters_end(inquiry: &mut Inquiry<'_>, finding: &Finding, witnesses: Witnesses) {
    let case = inquiry.case;
    let masters = case.statistics.stations().map(|station| station.address);
    let masters: Vec<_> = masters.filter(|&address| case.bus.masters.has_exchanged(address)).collect();
    let mut draft = inquiry.draft(CauseCode::LocalDamage, &masters, "lead-damage-at-master");
    draft.evidence(share(finding, case)).evidence(both_directions(witnesses));
    add_pattern(&mut draft, finding);
    draft.step("step-shield-here").step("step-terminators");
    draft.doubt(&[CauseCode::LineDamage], "decider-other-socket");
    conclude(inquiry, draft, finding, &[]);
}

fn local_damage(inquiry: &mut Inquiry<'_>, finding: &Finding, suspects: &[Sender], rest: Sender) {
    let stations: Vec<_> = suspects.iter().map(|sender| sender.address).collect();
    let own = Sender::sum(suspects);
    let mut draft = inquiry.draft(CauseCode::LocalDamage, &stations, "lead-local-damage");
    let figures = Text::new("evidence-local-damage")
        .with("count", own.damaged)
        .with("frames", own.all_frames())
        .with("share", Arg::Share(own.rate()))
        .with("other_count", rest.damaged)
        .with("other_frames", rest.all_frames());
    draft.evidence(figures).certainty(Certainty::likely_if(own.damaged >= CONVINCING));
    mention_pieces(&mut draft, inquiry);
    add_pattern(&mut draft, finding);
    if stations.len() == 1 {
        draft.step("step-station-connector").step("step-shield-there").step("step-replace-interface");
        draft.doubt(&[CauseCode::DuplicateAddress, CauseCode::LineDamage], "decider-unplug-damaged");
    } else {
        draft.step("step-common-stretch").step("step-shield-there").step("step-terminators");
        draft.doubt(&[CauseCode::LineDamage], "decider-neighbours");
    }
    conclude(inquiry, draft, finding, &stations);
}

fn line_damage(inquiry: &mut Inquiry<'_>, finding: &Finding, senders: &[Sender]) {
    let case = inquiry.case;
    let witnesses = witnesses(inquiry);
    let hit = senders.iter().filter(|sender| sender.damaged > 0).count();
    let is_spread = case.bus.cycles.damage.all >= CONVINCING && hit >= 2;
    let headline = if is_spread { "lead-line-damage" } else { "lead-some-damage" };
    let mut draft = inquiry.draft(CauseCode::LineDamage, &[], headline);
    draft.evidence(share(finding, case));
    if hit >= 2 {
        draft.evidence(Text::new("evidence-spread").with("hit", hit).with("count", senders.len()));
    }
    let is_confirmed = witnesses.missed() >= TELLING && case.complete;
    if is_confirmed {
        let missed = Text::new("evidence-missed").with("missed", witnesses.missed());
        draft.evidence(missed.with("count", witnesses.missed() + witnesses.heard()));
    }
    add_pattern(&mut draft, finding);
    add_retry_limit(&mut draft, inquiry);
    draft.certainty(Certainty::likely_if(is_spread && is_confirmed));
    draft.step("step-terminators").step("step-shield").step("step-length");

    // With a station that is away all the time, nothing shows whether the damage would stop with its return.
    let is_always_away = |address: &u8| {
        let absence = case.link(*address).faults.absences.standing();
        absence.is_some_and(|absence| absence.damage.count * 5 >= case.bus.cycles.damage.all * 4)
    };
    let away: Vec<_> = absences::silent_stations(inquiry).into_iter().filter(is_always_away).collect();
    if !away.is_empty() {
        let test = Text::new("decider-restore-first").with("away", inquiry.list(&away));
        draft.doubt(&[CauseCode::UnpoweredTerminator], test);
    } else if !is_confirmed {
        draft.doubt(&[CauseCode::AnalyzerConnection], "decider-other-socket");
    } else if !is_spread {
        draft.doubt(&[CauseCode::LocalDamage], "decider-capture-longer");
    }
    conclude(inquiry, draft, finding, &[]);
}

/// A sentence on how many frames are damaged.
fn share(finding: &Finding, case: &Case<'_>) -> Text {
    let frames = case.statistics.frames();
    let share = finding.count as f64 / frames.max(1) as f64;
    let id = if share < SMALLEST_SHOWN_SHARE { "evidence-damage-rare" } else { "evidence-damage" };
    Text::new(id).with("count", finding.count).with("frames", frames).with("share", Arg::Share(share))
}

/// Says why a cause counts fewer damaged frames than its finding, if it does.
pub(super) fn mention_pieces(draft: &mut Draft, inquiry: &Inquiry<'_>) {
    if inquiry.damage().is_some_and(|finding| finding.count > inquiry.case.bus.cycles.damage.all) {
        draft.evidence("evidence-pieces");
    }
}

/// A pattern in time is the best lead, so its step comes first.
fn add_pattern(draft: &mut Draft, finding: &Finding) {
    if let Detail::Pattern(pattern) = finding.detail {
        draft.evidence(pattern.sentence()).step(Text::new(format!("advice-damaged_frames.{}", pattern.advice())));
    }
}

/// Says why stations drop out, if some do and the master has announced its retry limit.
fn add_retry_limit(draft: &mut Draft, inquiry: &Inquiry<'_>) {
    let has_losses = !inquiry.open_of(&[Code::StationLost]).is_empty();
    if let Some(parameters) = inquiry.case.statistics.announced_parameters().next().filter(|_| has_losses) {
        let retries = u64::from(parameters.retries);
        draft.evidence(Text::new("evidence-retry-limit").with("retries", retries).with("attempts", retries + 1));
    }
}

/// Adds the cause with the damage, and with the drop-outs of these stations unless one is still silent.
fn conclude(inquiry: &mut Inquiry<'_>, mut draft: Draft, damage: &Finding, stations: &[u8]) {
    let case = inquiry.case;
    if damage.is_standing {
        draft.stands();
    }
    let mut present = stations.to_vec();
    present.retain(|&address| case.link(address).faults.absences.standing().is_none_or(|absence| !absence.is_long()));
    inquiry.conclude(draft, |finding| finding == damage || is_symptom_at(finding, &present));
}
