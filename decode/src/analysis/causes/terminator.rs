//! Damage that comes only while one station is away: that station has fed a terminator.

use super::inquiry::is_symptom_at;
use super::{CauseCode, Certainty, Inquiry, absences, noise};
use crate::analysis::Code;
use crate::analysis::trackers::Absence;
use crate::text::Text;

const FEWEST_DAMAGED: u64 = 4;
/// At the same rate, the time in which the station was there would have had at least so many damaged frames.
const FEWEST_MISSING: f64 = 3.0;
/// Damage that follows from an absence starts and ends within so many of its mean intervals of it.
const LONGEST_LAG: u64 = 7;

/// The damage during a station's absences, against all damage.
pub(super) struct DamageWhileAway {
    inside: u64,
    total: u64,
    /// The absences that had some.
    absences: usize,
    /// How many damaged frames the rest of the capture would have had at that rate.
    missing: f64,
}

impl DamageWhileAway {
    pub(super) fn sentence(&self, id: &'static str) -> Text {
        Text::new(id).with("inside", self.inside).with("total", self.total)
    }
}

/// `None` unless nearly all damage falls into this station's absences, and fills them.
pub(super) fn damage_while_away(inquiry: &Inquiry<'_>, address: u8) -> Option<DamageWhileAway> {
    let case = inquiry.case;
    if inquiry.damage().is_none() || inquiry.has_collisions() || inquiry.is_damage_explained {
        return None;
    }
    let frames = case.statistics.frames();
    let log = &case.link(address).faults.absences;
    let long: Vec<_> = log.iter().filter(|absence| absence.is_long()).collect();
    let kept_inside: u64 = long.iter().map(|absence| absence.damage.count).sum();
    let inside = kept_inside + log.forgotten_damage;
    let away_frames = long.iter().map(|absence| absence.frames(frames)).sum::<u64>() + log.forgotten_frames;
    let total = case.bus.cycles.damage.all;
    if inside < FEWEST_DAMAGED || inside * 5 < total * 4 {
        return None;
    }
    let missing = inside as f64 * frames.saturating_sub(away_frames) as f64 / away_frames.max(1) as f64;
    let outside = total.saturating_sub(inside);
    if missing < FEWEST_MISSING || outside as f64 * 8.0 > missing {
        return None;
    }
    // Noise that only happens to begin during a long absence leaves a clean stretch at its start.
    let filled = long.iter().filter(|absence| is_filled(absence, frames));
    if filled.map(|absence| absence.damage.count).sum::<u64>() * 2 < kept_inside {
        return None;
    }
    let absences = long.iter().filter(|absence| absence.damage.count > 0).count();
    Some(DamageWhileAway { inside, total, absences, missing })
}

/// Whether the damage reaches from the start of an absence to its end.
fn is_filled(absence: &Absence, frames: u64) -> bool {
    let damage = absence.damage;
    let mean_interval = (damage.last.0 - damage.first.0) / damage.count.saturating_sub(1).max(1);
    let allowed = LONGEST_LAG * mean_interval.max(1);
    let end = if absence.back.is_some() { absence.last_miss.no.0 } else { frames };
    damage.first.0.saturating_sub(absence.first_miss.no.0) <= allowed && end.saturating_sub(damage.last.0) <= allowed
}

pub(super) fn unpowered(inquiry: &mut Inquiry<'_>) {
    let candidates = absences::silent_stations(inquiry).into_iter();
    let candidates = candidates.filter_map(|address| Some((address, damage_while_away(inquiry, address)?)));
    let Some((address, damage)) = candidates.max_by_key(|(_, damage)| damage.inside) else { return };

    let mut draft = inquiry.draft(CauseCode::UnpoweredTerminator, &[address], "lead-terminator");
    draft.evidence(absences::history(inquiry, address)).evidence(damage.sentence("evidence-damage-while-away"));
    noise::mention_pieces(&mut draft, inquiry);
    draft.certainty(Certainty::likely_if(damage.absences > 1 || damage.missing >= 10.0));
    draft.step("step-restore-end").step("step-active-terminator");
    draft.doubt(&[CauseCode::LineDamage], "decider-switch-off");
    inquiry.is_damage_explained = true;
    inquiry.conclude(draft, |finding| finding.code == Code::DamagedFrames || is_symptom_at(finding, &[address]));
}
