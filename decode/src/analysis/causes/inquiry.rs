//! The work in progress: which findings are explained so far, and by which causes.

use super::{Cause, CauseCode, Certainty};
use crate::analysis::findings::Case;
use crate::analysis::{Code, Finding, Mark, Severity};
use crate::protocol::AddressSet;
use crate::text::{Arg, Text};

/// Up to so many stations are given with their names.
const NAMED_STATIONS: usize = 3;
/// A longer list of addresses and ranges is cut short.
const LISTED_RANGES: usize = 12;

/// The findings that a station has when its frames do not get through, for whatever reason.
pub(super) const SYMPTOMS: [Code; 8] = [
    Code::StationLost,
    Code::NoReply,
    Code::Retries,
    Code::SlaveRestart,
    Code::StartupLoop,
    Code::NegativeReply,
    Code::Dpv1Abort,
    Code::SlowReply,
];

/// The findings that a slave has when it answers but cannot keep its parameters. A drop-out is not among them.
pub(super) const START_UP_SYMPTOMS: [Code; 4] =
    [Code::StartupLoop, Code::SlaveRestart, Code::NegativeReply, Code::Dpv1Abort];

pub(super) struct Inquiry<'a> {
    pub(super) case: &'a Case<'a>,
    findings: &'a [Finding],
    is_explained: Vec<bool>,
    causes: Vec<Cause>,
    /// The stations whose damaged replies have a cause.
    pub(super) garbling: AddressSet,
    /// The stations whose late replies explain the damage that follows their requests.
    pub(super) overrunning: AddressSet,
    /// The masters whose token explains the damage that follows it.
    pub(super) colliding: AddressSet,
    /// The masters that have been out of the ring through no fault of their own.
    pub(super) displaced: AddressSet,
    /// Some cause explains all damage.
    pub(super) is_damage_explained: bool,
}

/// A cause that is being put into words. Each of its texts gets `$stations` and their `$number`.
pub(super) struct Draft {
    cause: Cause,
    stations: Arg,
}

impl<'a> Inquiry<'a> {
    pub(super) fn new(case: &'a Case<'a>, findings: &'a [Finding]) -> Self {
        Self {
            case,
            findings,
            is_explained: vec![false; findings.len()],
            causes: Vec::new(),
            garbling: AddressSet::default(),
            overrunning: AddressSet::default(),
            colliding: AddressSet::default(),
            displaced: AddressSet::default(),
            is_damage_explained: false,
        }
    }

    pub(super) fn into_causes(self) -> Vec<Cause> {
        self.causes
    }

    pub(super) fn causes(&self) -> &[Cause] {
        &self.causes
    }

    /// The findings above info that have no cause yet.
    pub(super) fn open(&self) -> Vec<&'a Finding> {
        let unexplained = self.findings.iter().zip(&self.is_explained).filter(|(_, is_explained)| !**is_explained);
        unexplained.map(|(finding, _)| finding).filter(|finding| finding.severity > Severity::Info).collect()
    }

    /// Those of them that are of these kinds, each with its station.
    pub(super) fn open_of(&self, codes: &[Code]) -> Vec<(u8, &'a Finding)> {
        let wanted = self.open().into_iter().filter(|finding| codes.contains(&finding.code));
        wanted.filter_map(|finding| Some((finding.station?, finding))).collect()
    }

    /// All findings of this kind, whatever their severity and whether they have a cause or not.
    pub(super) fn all_of(&self, code: Code) -> impl Iterator<Item = &'a Finding> + use<'a> {
        self.findings.iter().filter(move |finding| finding.code == code)
    }

    /// The finding of damaged frames, unless it is harmless.
    pub(super) fn damage(&self) -> Option<&'a Finding> {
        self.all_of(Code::DamagedFrames).find(|finding| finding.severity > Severity::Info)
    }

    /// Whether some cause makes stations send at the same time.
    pub(super) fn has_collisions(&self) -> bool {
        let collides = |cause: &Cause| {
            matches!(cause.code, CauseCode::TokenConflict | CauseCode::SlotTime | CauseCode::DuplicateAddress)
        };
        self.causes.iter().any(|cause| collides(cause) && self.explains_damage(cause))
    }

    pub(super) fn explains_damage(&self, cause: &Cause) -> bool {
        self.explains(cause, Code::DamagedFrames)
    }

    /// Whether a cause has a finding of this kind.
    pub(super) fn explains(&self, cause: &Cause, code: Code) -> bool {
        let mut own = cause.findings.iter().filter_map(|&index| self.findings.get(index));
        own.any(|finding| finding.code == code)
    }

    /// Starts a cause that is likely until it is told otherwise.
    pub(super) fn draft(&self, code: CauseCode, stations: &[u8], headline: impl Into<Text>) -> Draft {
        let list = self.list(stations);
        let cause = Cause {
            code,
            severity: Severity::Warning,
            certainty: Certainty::Likely,
            stations: stations.to_vec(),
            headline: headline.into().with("stations", list.clone()).with("number", stations.len()),
            evidence: Vec::new(),
            steps: Vec::new(),
            alternatives: Vec::new(),
            test: None,
            findings: Vec::new(),
            first: Mark::default(),
            is_standing: false,
        };
        Draft { cause, stations: list }
    }

    /// Adds a cause, with the open findings that it `explains`, and returns its place. Several causes may share the
    /// finding of damaged frames.
    pub(super) fn conclude(&mut self, draft: Draft, explains: impl Fn(&Finding) -> bool) -> usize {
        let place = self.causes.len();
        self.causes.push(draft.cause);
        self.attach(place, explains);
        let findings = self.findings;
        let Some(cause) = self.causes.get_mut(place) else { return place };
        let own: Vec<_> = cause.findings.iter().filter_map(|&index| findings.get(index)).collect();
        // Damage may be shared with another cause, so it speaks for this one only if nothing else does.
        let telling: Vec<_> = own.iter().copied().filter(|finding| finding.code != Code::DamagedFrames).collect();
        let telling = if telling.is_empty() { own } else { telling };
        cause.first = telling.iter().map(|finding| finding.first()).min().unwrap_or_default();
        // Retries linger for a while after a station is back.
        let mut lasting = telling.iter().filter(|finding| finding.code != Code::Retries || telling.len() == 1);
        cause.is_standing |= lasting.any(|finding| finding.is_standing);
        place
    }

    /// Adds open findings to a cause, which becomes as severe as they are.
    pub(super) fn attach(&mut self, place: usize, explains: impl Fn(&Finding) -> bool) {
        let Some(cause) = self.causes.get_mut(place) else { return };
        for (index, (finding, is_explained)) in self.findings.iter().zip(&mut self.is_explained).enumerate() {
            let is_open = !*is_explained || finding.code == Code::DamagedFrames && !cause.findings.contains(&index);
            if is_open && finding.severity > Severity::Info && explains(finding) {
                *is_explained = true;
                cause.findings.push(index);
                cause.severity = cause.severity.max(finding.severity);
            }
        }
        cause.findings.sort_unstable();
    }

    /// Adds a sentence to the evidence of a cause.
    pub(super) fn add_evidence(&mut self, place: usize, sentence: Text) {
        if let Some(cause) = self.causes.get_mut(place) {
            cause.evidence.push(sentence);
        }
    }

    /// A few stations with their names, or more as addresses and ranges such as `21–24`.
    pub(super) fn list(&self, stations: &[u8]) -> Arg {
        if stations.len() <= NAMED_STATIONS {
            return Arg::List(stations.iter().map(|&address| self.case.label(address)).collect());
        }
        let mut sorted = stations.to_vec();
        sorted.sort_unstable();
        let code = |address: u8| Arg::Code(address.into());
        let mut items = Vec::new();
        for run in sorted.chunk_by(|one, next| one + 1 == *next) {
            match *run {
                [first, _, .., last] => {
                    items.push(Text::new("cause-range").with("first", code(first)).with("last", code(last)).into());
                }
                _ => items.extend(run.iter().copied().map(code)),
            }
        }
        if items.len() > LISTED_RANGES {
            items.truncate(LISTED_RANGES);
            items.push("…".into());
        }
        Arg::List(items)
    }
}

impl Draft {
    fn worded(&self, text: impl Into<Text>) -> Text {
        text.into().with("stations", self.stations.clone()).with("number", self.cause.stations.len())
    }

    pub(super) fn certainty(&mut self, certainty: Certainty) -> &mut Self {
        self.cause.certainty = certainty;
        self
    }

    /// Makes it an error that still holds, whatever its findings say.
    pub(super) fn stops_work(&mut self) -> &mut Self {
        self.cause.severity = Severity::Error;
        self.stands()
    }

    pub(super) fn stands(&mut self) -> &mut Self {
        self.cause.is_standing = true;
        self
    }

    pub(super) fn evidence(&mut self, sentence: impl Into<Text>) -> &mut Self {
        self.cause.evidence.push(self.worded(sentence));
        self
    }

    pub(super) fn step(&mut self, sentence: impl Into<Text>) -> &mut Self {
        self.cause.steps.push(self.worded(sentence));
        self
    }

    /// Names the causes that fit too, and the test that tells them apart.
    pub(super) fn doubt(&mut self, alternatives: &[CauseCode], test: impl Into<Text>) -> &mut Self {
        self.cause.alternatives = alternatives.to_vec();
        self.cause.test = Some(self.worded(test));
        self
    }
}

/// Whether a finding is one of [`SYMPTOMS`], at one of these stations.
pub(super) fn is_symptom_at(finding: &Finding, stations: &[u8]) -> bool {
    SYMPTOMS.contains(&finding.code) && is_at(finding, stations)
}

pub(super) fn is_at(finding: &Finding, stations: &[u8]) -> bool {
    finding.station.is_some_and(|address| stations.contains(&address))
}

/// The stations of these findings, sorted and each once.
pub(super) fn addresses(findings: &[(u8, &Finding)]) -> Vec<u8> {
    let mut addresses: Vec<_> = findings.iter().map(|(address, _)| *address).collect();
    addresses.sort_unstable();
    addresses.dedup();
    addresses
}
