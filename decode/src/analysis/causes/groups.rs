//! Stations that go together, and so share a repeater, a cable or a supply.

use std::collections::BTreeSet;

use super::inquiry::is_symptom_at;
use super::{CauseCode, Certainty, Inquiry, absences, noise, terminator};
use crate::analysis::findings::Case;
use crate::analysis::trackers::Absence;
use crate::analysis::{Code, Mark, State, Station};
use crate::text::Text;

/// Devices on one supply can outlast each other by up to a second.
const LONGEST_SPREAD_NS: u64 = 1_000_000_000;

/// The absences of several stations that began together.
struct Episode<'a> {
    members: Vec<(u8, &'a Absence)>,
}

/// The stations that have gone together, and each time that they did.
struct Group<'a> {
    stations: BTreeSet<u8>,
    episodes: Vec<Episode<'a>>,
}

pub(super) fn shared_paths(inquiry: &mut Inquiry<'_>) {
    let case = inquiry.case;
    let mut all = Vec::new();
    for address in absences::silent_stations(inquiry) {
        all.extend(absences::telling(case, address).map(|absence| (address, absence)));
    }
    for group in groups(episodes(all, case)) {
        conclude(inquiry, &group);
    }
}

fn episodes<'a>(mut absences: Vec<(u8, &'a Absence)>, case: &Case<'_>) -> Vec<Episode<'a>> {
    absences.sort_by_key(|(_, absence)| (absence.last_reply.is_some(), absence.first_miss));
    let mut episodes: Vec<Episode<'a>> = Vec::new();
    for (address, absence) in absences {
        let fits = |episode: &&mut Episode<'a>| {
            let is_new = episode.members.iter().all(|(member, _)| *member != address);
            is_new && episode.members.first().is_some_and(|(_, first)| began_together(first, absence, case))
        };
        match episodes.last_mut().filter(fits) {
            Some(episode) => episode.members.push((address, absence)),
            None => episodes.push(Episode { members: vec![(address, absence)] }),
        }
    }
    episodes.retain(Episode::is_beyond_chance);
    episodes
}

/// Each station failed between its last reply and its first miss. A common cause lies in both of those spans.
fn began_together(earlier: &Absence, later: &Absence, case: &Case<'_>) -> bool {
    // Those that were silent from the start belong together if they stay so, or come back together.
    if earlier.last_reply.is_none() {
        return later.last_reply.is_none() && ended_together(earlier, later);
    }
    let Some(later_reply) = later.last_reply else { return false };
    if began_in_one_cycle(earlier, later) {
        return true;
    }
    // On a fast bus many cycles pass while a supply dies away. That is short against the absence itself.
    let timebase = case.statistics.timebase();
    let spread = timebase.ticks_between(earlier.first_miss.time_bits, later_reply.time_bits);
    let lasted = timebase.ticks_between(later_reply.time_bits, earlier.last_miss.min(later.last_miss).time_bits);
    timebase.knows_seconds() && spread <= LONGEST_SPREAD_NS.min(lasted / 20)
}

fn began_in_one_cycle(earlier: &Absence, later: &Absence) -> bool {
    let cycle_frames = earlier.first_miss.no.0 - earlier.start().no.0;
    later.start().no.0 <= earlier.first_miss.no.0 + cycle_frames
}

fn ended_together(one: &Absence, other: &Absence) -> bool {
    match (one.back, other.back) {
        (None, None) => true,
        (Some(one_back), Some(other_back)) => {
            let cycle_frames = (one_back.no.0 - one.last_miss.no.0).max(other_back.no.0 - other.last_miss.no.0);
            one_back.no.0.abs_diff(other_back.no.0) <= 2 * cycle_frames
        }
        _ => false,
    }
}

/// Joins the episodes that have most of their stations in common.
fn groups(episodes: Vec<Episode<'_>>) -> Vec<Group<'_>> {
    let mut groups: Vec<Group<'_>> = Vec::new();
    for episode in episodes {
        let stations: BTreeSet<u8> = episode.members.iter().map(|(address, _)| *address).collect();
        let is_alike = |group: &&mut Group<'_>| {
            let common = group.stations.intersection(&stations).count();
            common * 2 > group.stations.len().min(stations.len())
        };
        match groups.iter_mut().find(is_alike) {
            Some(group) => {
                group.stations.extend(stations);
                group.episodes.push(episode);
            }
            None => groups.push(Group { stations, episodes: vec![episode] }),
        }
    }
    groups
}

impl Episode<'_> {
    /// Two stations that go some cycles apart need more than that to belong together.
    fn is_beyond_chance(&self) -> bool {
        match *self.members {
            [] | [_] => false,
            [(_, earlier), (_, later)] => began_in_one_cycle(earlier, later) || self.came_back_together(),
            _ => true,
        }
    }

    fn first_miss(&self) -> Mark {
        self.members.iter().map(|(_, absence)| absence.first_miss).min().unwrap_or_default()
    }

    fn is_from_start(&self) -> bool {
        self.members.iter().all(|(_, absence)| absence.last_reply.is_none())
    }

    fn came_back_together(&self) -> bool {
        let Some((_, first)) = self.members.first() else { return false };
        first.back.is_some() && self.members.iter().all(|(_, absence)| ended_together(first, absence))
    }
}

fn conclude(inquiry: &mut Inquiry<'_>, group: &Group<'_>) {
    let case = inquiry.case;
    let (Some(first), Some(last)) = (group.episodes.first(), group.episodes.last()) else { return };
    let stations: Vec<_> = group.stations.iter().copied().collect();
    let is_silent_throughout = group.episodes.len() == 1 && first.is_from_start();
    let is_other = |station: &&Station| station.master.is_some() && !group.stations.contains(&station.address);
    let other_slaves = || case.statistics.participants().filter(is_other);
    let others = other_slaves().filter(|station| station.state == State::DataExchange).count();
    let others_answer = other_slaves().any(|station| !matches!(station.state, State::Lost | State::NoReply));

    let headline = match (is_silent_throughout, others_answer) {
        (_, false) => "lead-all-fail",
        (true, _) => "lead-group-silent",
        (false, _) => "lead-group-fails",
    };
    let mut draft = inquiry.draft(CauseCode::SharedPath, &stations, headline);
    if is_silent_throughout {
        draft.evidence("evidence-group-silent");
    } else {
        let is_cut_short = stations.iter().any(|&address| case.link(address).faults.absences.has_forgotten());
        let id = if is_cut_short { "evidence-group-fails-often" } else { "evidence-group-fails" };
        let times = Text::new(id).with("count", group.episodes.len());
        draft.evidence(times.with("when", case.when(first.first_miss())).with("last", case.when(last.first_miss())));
        if last.members.iter().any(|(_, absence)| absence.back.is_none()) {
            draft.evidence("evidence-still-away");
        } else if group.episodes.iter().all(Episode::came_back_together) {
            draft.evidence("evidence-back-together");
        }
    }
    if others > 0 {
        draft.evidence(Text::new("evidence-others-work").with("count", others));
    }
    // A cut cable, or a dead station at its end, also takes a terminator away.
    let damage = stations.iter().find_map(|&address| terminator::damage_while_away(inquiry, address));
    if let Some(damage) = &damage {
        draft.evidence(damage.sentence("evidence-group-damage"));
        noise::mention_pieces(&mut draft, inquiry);
        inquiry.is_damage_explained = true;
    }

    if is_silent_throughout {
        draft.step("step-terminator-before").step("step-repeater").step("step-cable-before").step("step-group-supply");
    } else {
        draft.step("step-repeater").step("step-group-supply").step("step-cable-before");
    }
    // Two stations can fail in one cycle, or both be switched off, by chance.
    draft.certainty(Certainty::likely_if(stations.len() > 2 || group.episodes.len() > 1 || first.came_back_together()));
    if is_silent_throughout && inquiry.all_of(Code::UnusedAddress).next().is_some() {
        draft.doubt(&[CauseCode::WrongAddress, CauseCode::StationFailed], "decider-group-lamps");
    } else {
        draft.doubt(&[CauseCode::StationFailed], "decider-group-lamps");
    }

    // A member that is mostly away on its own has a second fault, and keeps its findings for that.
    let shared = |address: u8| {
        let is_member = |episode: &&Episode<'_>| episode.members.iter().any(|(member, _)| *member == address);
        group.episodes.iter().filter(is_member).count()
    };
    let mut explained = stations.clone();
    explained.retain(|&address| shared(address) * 2 >= absences::telling(case, address).count());
    if explained.is_empty() {
        return;
    }
    inquiry.conclude(draft, |finding| match finding.code {
        Code::DamagedFrames => damage.is_some(),
        _ => is_symptom_at(finding, &explained),
    });
}
