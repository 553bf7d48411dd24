//! A cause: what is wrong, where, how sure that is, and what to do.

use crate::analysis::{Mark, Severity};
use crate::text::Text;

/// How far the frames prove a cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Certainty {
    /// The evidence is thin, or fits another cause just as well.
    Possible,
    /// The evidence fits this cause best.
    Likely,
    /// The stations say so themselves, or nothing else fits.
    Sure,
}

impl Certainty {
    /// The name in JSON.
    pub fn code(self) -> &'static str {
        match self {
            Self::Possible => "possible",
            Self::Likely => "likely",
            Self::Sure => "sure",
        }
    }

    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(format!("certainty-{}", self.code()))
    }

    pub(super) fn likely_if(has_enough: bool) -> Self {
        if has_enough { Self::Likely } else { Self::Possible }
    }
}

macro_rules! cause_codes {
    ($($(#[$doc:meta])* $name:ident $code:literal,)*) => {
        /// The kinds of cause.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum CauseCode {
            $($(#[$doc])* $name,)*
        }

        impl CauseCode {
            /// Every kind.
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            /// The name in JSON.
            pub const fn code(self) -> &'static str {
                match self {
                    $(Self::$name => $code,)*
                }
            }
        }
    };
}

cause_codes! {
    /// A master is in Clear, no longer polls, or is gone.
    MasterStopped "master_stopped",
    /// Two tokens, or masters whose bus parameters differ.
    TokenConflict "token_conflict",
    /// Several stations fail together.
    SharedPath "shared_path",
    /// Frames are damaged only while one station is away.
    UnpoweredTerminator "unpowered_terminator",
    /// Two devices answer at one address.
    DuplicateAddress "duplicate_address",
    /// Replies come after the master has gone on.
    SlotTime "slot_time",
    /// A watchdog is shorter than the time between requests.
    Watchdog "watchdog",
    /// A configured address is silent, and an unused one answers.
    WrongAddress "wrong_address",
    /// The device is of another type than the master expects.
    WrongDevice "wrong_device",
    /// The slave rejects its configuration.
    WrongModules "wrong_modules",
    /// The slave rejects its parameters.
    WrongParameters "wrong_parameters",
    /// Cyclic data of another length than configured.
    DataLength "data_length",
    /// Two masters want one slave.
    SlaveLocked "slave_locked",
    /// Damage all over the bus.
    LineDamage "line_damage",
    /// Damage that keeps to one or a few stations.
    LocalDamage "local_damage",
    /// One station goes or never answers, and nothing else explains it.
    StationFailed "station_failed",
    /// The device reports a fault of its own.
    DeviceFault "device_fault",
    /// A device refuses or aborts acyclic requests.
    AcyclicAccess "acyclic_access",
    /// The stations act as if the damaged frames were whole.
    AnalyzerConnection "analyzer_connection",
}

impl CauseCode {
    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(format!("cause-{}", self.code()))
    }

    /// Its place among causes that are equally severe: those that reach further come first.
    pub(super) fn rank(self) -> usize {
        self as usize
    }
}

/// One thing to fix, with the findings that follow from it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cause {
    /// Its kind.
    pub code: CauseCode,
    /// How much it matters: a warning or an error.
    pub severity: Severity,
    /// How far the frames prove it.
    pub certainty: Certainty,
    /// The addresses to go to, not every station that suffers. Empty for the bus as a whole.
    pub stations: Vec<u8>,
    /// One sentence on what is wrong and where to go.
    pub headline: Text,
    /// What the frames show, in sentences with figures.
    pub evidence: Vec<Text>,
    /// What to do, in order.
    pub steps: Vec<Text>,
    /// Other causes that fit the same evidence.
    pub alternatives: Vec<CauseCode>,
    /// The one test that tells it from its alternatives, if it has any.
    pub test: Option<Text>,
    /// The positions in [`super::Assessment::findings`] of those that it explains.
    pub findings: Vec<usize>,
    /// The first frame of those findings.
    pub first: Mark,
    /// It still holds at the last frame, or was seen shortly before it.
    pub is_standing: bool,
}

impl Cause {
    /// The headline, with the certainty unless that is sure.
    pub fn verdict(&self) -> Text {
        Text::new(format!("verdict-{}", self.certainty.code())).with("headline", self.headline.clone())
    }

    /// The evidence as one paragraph.
    pub fn evidence_text(&self) -> Text {
        paragraph(self.evidence.iter().cloned())
    }

    /// The headline and the evidence as one paragraph.
    pub fn summary(&self) -> Text {
        paragraph([self.headline.clone()].into_iter().chain(self.evidence.iter().cloned()))
    }

    /// Each step with its number. A single step has none.
    pub fn numbered_steps(&self) -> Vec<Text> {
        if self.steps.len() == 1 {
            return self.steps.clone();
        }
        let numbered = self.steps.iter().zip(1u64..);
        numbered
            .map(|(step, number)| Text::new("cause-step").with("number", number).with("step", step.clone()))
            .collect()
    }

    /// The alternatives and the test that tells them apart, if there are any.
    pub fn doubt(&self) -> Option<Text> {
        let names: Vec<_> = self.alternatives.iter().map(|code| code.label().into()).collect();
        Some(Text::new("cause-doubt").with("alternatives", names).with("test", self.test.clone()?))
    }

    /// The steps and the doubt as one paragraph.
    pub fn advice(&self) -> Text {
        paragraph(self.numbered_steps().into_iter().chain(self.doubt()))
    }
}

fn paragraph(sentences: impl Iterator<Item = Text>) -> Text {
    let joined = sentences.reduce(|first, second| Text::new("summary-and").with("first", first).with("second", second));
    joined.unwrap_or_else(|| Text::literal(""))
}
