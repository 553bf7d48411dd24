//! Masters that get in each other's way.

use super::inquiry::{Draft, is_at};
use super::{CauseCode, Certainty, Inquiry};
use crate::analysis::findings::Detail;
use crate::analysis::{Code, Finding};
use crate::protocol::Kind;
use crate::text::Text;

/// What masters suffer when their ring is disturbed.
const RING_SYMPTOMS: [Code; 5] =
    [Code::LostToken, Code::MasterLeft, Code::SecondToken, Code::ParametersDiffer, Code::BusSilent];
/// A master that was on the bus all along shows within so many frames.
const FRAMES_TO_SETTLE: u64 = 20;

pub(super) fn conflicts(inquiry: &mut Inquiry<'_>) {
    collisions_after_token(inquiry);
    for (master, finding) in inquiry.open_of(&[Code::SecondToken, Code::ParametersDiffer]) {
        let Detail::Partner(other) = finding.detail else { continue };
        // Each of two masters with a token of its own seems an intruder to the other.
        if !inquiry.open().contains(&finding) {
            continue;
        }
        let masters = sorted([master, other]);
        if finding.code == Code::SecondToken {
            let mut draft = two_tokens(inquiry, masters, master);
            draft.evidence(finding.summary.clone());
            conclude(inquiry, draft, masters, true);
        } else {
            let mut draft = inquiry.draft(CauseCode::TokenConflict, &masters, "lead-masters-differ");
            draft.certainty(Certainty::Sure).evidence(finding.summary.clone()).step("step-same-parameters");
            conclude(inquiry, draft, masters, false);
        }
    }
}

/// A master with a short slot time sends the token again just as its slower successor starts to use it.
fn collisions_after_token(inquiry: &mut Inquiry<'_>) {
    let case = inquiry.case;
    if inquiry.damage().is_none() || !case.complete {
        return;
    }
    for (giver, link) in case.bus.cycles.links() {
        let hits = link.faults.after_token.count.all;
        let successor = link.faults.successor;
        // If the successor's other frames are damaged as well, the fault is its own.
        let successors_other = case.link(successor).faults.damaged.all.saturating_sub(hits);
        let is_successor_healthy = successors_other * 4 <= case.link(successor).sent_frames;
        if !link.collides_after_token(case.background(hits)) || !is_successor_healthy {
            continue;
        }
        let masters = sorted([giver, successor]);
        let both = |text: Text| text.with("giver", case.label(giver)).with("successor", case.label(successor));
        let evidence = Text::new("evidence-after-token").with("count", hits).with("passes", link.token_passes);
        let mut draft = inquiry.draft(CauseCode::TokenConflict, &masters, "lead-masters-collide");
        draft.evidence(both(evidence)).step("step-same-parameters").step(both("step-longer-slot-of".into()));
        draft.doubt(&[CauseCode::LocalDamage], both("decider-without-master".into()));
        inquiry.colliding.set(giver, true);
        conclude(inquiry, draft, masters, true);
    }
}

/// Collisions that end when a new master shows itself: it came with a token of its own.
pub(super) fn newcomer_after_collisions(inquiry: &mut Inquiry<'_>) {
    let case = inquiry.case;
    let cycles = &case.bus.cycles;
    let collisions = &cycles.collisions;
    let are_collisions = collisions.count > 0 && collisions.count * 2 >= cycles.damage.whole;
    if inquiry.damage().is_none() || inquiry.has_collisions() || !are_collisions || !case.complete {
        return;
    }
    let first = collisions.first().no;
    let signs = || case.bus.turns.first_signs();
    let Some((resident, _)) = signs().find(|(_, sign)| sign.no.0 + FRAMES_TO_SETTLE < first.0) else { return };
    let later = signs().filter(|(_, sign)| sign.no > first);
    let Some((newcomer, sign)) = later.min_by_key(|(_, sign)| sign.no) else { return };
    // The collisions must stop once it has found its place, and that must not take longer than a search for it does.
    let tokens_for_a_sweep = 2 * u64::from(case.statistics.highest_address().unwrap_or(126)) + 2;
    let frames_per_token = case.statistics.frames() / case.statistics.of_kind(Kind::Token).max(1);
    let is_soon = sign.no.0 - first.0 <= tokens_for_a_sweep.saturating_mul(frames_per_token + 1);
    let span = sign.no.0 - first.0;
    let have_stopped = collisions.last.no.0 <= sign.no.0 + span.max(FRAMES_TO_SETTLE * 5);
    if !is_soon || !have_stopped {
        return;
    }
    let masters = sorted([newcomer, resident]);
    let evidence = Text::new("evidence-newcomer")
        .with("count", cycles.damage.all)
        .with("when", case.when(collisions.first()))
        .with("master", case.label(newcomer))
        .with("then", case.when(sign));
    let mut draft = two_tokens(inquiry, masters, newcomer);
    draft.certainty(Certainty::Possible).evidence(evidence);
    conclude(inquiry, draft, masters, true);
}

/// A token that got lost on a bus without damage. Call it when masters that have left have their causes.
pub(super) fn lost(inquiry: &mut Inquiry<'_>) {
    if inquiry.damage().is_some() {
        return;
    }
    for (master, finding) in inquiry.open_of(&[Code::LostToken]) {
        let draft = lost_at(inquiry, &[master], finding);
        inquiry.conclude(draft, |other| other == finding);
    }
}

pub(super) fn lost_at(inquiry: &Inquiry<'_>, masters: &[u8], finding: &Finding) -> Draft {
    let mut draft = inquiry.draft(CauseCode::TokenConflict, masters, "lead-lost-token");
    draft.certainty(Certainty::Possible).evidence(finding.summary.clone());
    draft.step("step-same-parameters").step("step-master-supply");
    draft.doubt(&[CauseCode::MasterStopped, CauseCode::LocalDamage], "decider-buffer-pause");
    draft
}

fn two_tokens(inquiry: &Inquiry<'_>, masters: [u8; 2], intruder: u8) -> Draft {
    let named = |id: &'static str| Text::new(id).with("master", inquiry.case.label(intruder));
    let mut draft = inquiry.draft(CauseCode::TokenConflict, &masters, named("lead-two-tokens"));
    draft.step(named("step-was-joined")).step("step-same-parameters");
    draft.doubt(&[CauseCode::LineDamage], named("decider-rejoin"));
    draft
}

fn conclude(inquiry: &mut Inquiry<'_>, draft: Draft, masters: [u8; 2], makes_damage: bool) {
    let case = inquiry.case;
    let explains = |finding: &Finding| match finding.code {
        Code::DamagedFrames => makes_damage,
        // A master that has lost its place in the ring cannot poll.
        Code::NotPolled => {
            let is_theirs = matches!(finding.detail, Detail::Partner(master) if masters.contains(&master));
            makes_damage
                && is_theirs
                && (!finding.is_standing || !masters.iter().all(|&m| case.bus.masters.is_in_ring(m)))
        }
        code => RING_SYMPTOMS.contains(&code) && (finding.station.is_none() || is_at(finding, &masters)),
    };
    inquiry.conclude(draft, explains);
}

fn sorted(mut masters: [u8; 2]) -> [u8; 2] {
    masters.sort_unstable();
    masters
}
