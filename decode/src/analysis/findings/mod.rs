//! The symptoms of a bus. Each rule here watches for some of them and words them; `docs/findings.md` describes all.

mod case;
mod damage;
mod data_length;
mod duplicates;
mod health;
mod interruptions;
mod list;
mod masters;
mod nonstandard;
mod pattern;
mod polling;
mod presence;
mod rejections;
mod reply_time;
mod rule;
mod startup;
mod watchdog;

pub(super) use case::Case;
use list::Findings;
pub(super) use pattern::Pattern;
pub(super) use rule::{AllRules, Damaged, Loss, Rule, Turn};
pub(super) use watchdog::Pause;

use super::evidence::Evidence;
use super::trackers::ReplyKind;
use super::{Mark, Statistics};
use crate::text::{Arg, Text};

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// Worth knowing; a healthy bus has such things.
    Info,
    /// The bus works, but not as it should.
    Warning,
    /// A station does not, or did not, do its work.
    Error,
}

impl Severity {
    /// The name in JSON.
    pub fn code(self) -> &'static str {
        match self {
            Self::Info => "info",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }

    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(format!("severity-{}", self.code()))
    }

    pub(super) fn warning_if(serious: bool) -> Self {
        if serious { Self::Warning } else { Self::Info }
    }

    pub(super) fn error_if(serious: bool) -> Self {
        if serious { Self::Error } else { Self::Warning }
    }
}

macro_rules! codes {
    ($($name:ident $code:literal,)*) => {
        /// The kinds of finding.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = concat!("`", $code, "`")] $name,)*
        }

        impl Code {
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

codes! {
    DuplicateAddress "duplicate_address",
    PrmFault "prm_fault",
    CfgFault "cfg_fault",
    NoReply "no_reply",
    StationLost "station_lost",
    SlaveRestart "slave_restart",
    MasterLeft "master_left",
    ExtDiag "ext_diag",
    Locked "locked",
    NotReady "not_ready",
    PaStatus "pa_status",
    DamagedFrames "damaged_frames",
    MasterClear "master_clear",
    StartupLoop "startup_loop",
    LostToken "lost_token",
    BusSilent "bus_silent",
    WatchdogTight "watchdog_tight",
    SlowReply "slow_reply",
    NegativeReply "negative_reply",
    Retries "retries",
    Dpv1Error "dpv1_error",
    Dpv1Abort "dpv1_abort",
    Alarm "alarm",
    EarlierFault "earlier_fault",
    WatchdogOff "watchdog_off",
    MasterJoined "master_joined",
    BaudChange "baud_change",
    Nonstandard "nonstandard",
    CaptureGap "capture_gap",
    PartialCapture "partial_capture",
    DataLength "data_length",
    NotPolled "not_polled",
    WatchdogExpired "watchdog_expired",
    SecondToken "second_token",
    ParametersDiffer "parameters_differ",
    UnusedAddress "unused_address",
}

impl Code {
    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(format!("finding-{}", self.code()))
    }
}

/// One thing that is wrong, however often it happened.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// Its kind.
    pub code: Code,
    /// How much it matters.
    pub severity: Severity,
    /// The station that it is about, unless it is about the bus.
    pub station: Option<u8>,
    /// How often it happened.
    pub count: u64,
    /// What happened.
    pub summary: Text,
    /// What to do next.
    pub advice: Text,
    /// The frames that show it: all, or past 256 an even choice with the first and the last.
    pub frames: Vec<Mark>,
    /// It still holds at the last frame, or has happened shortly before it.
    pub(super) is_standing: bool,
    pub(super) detail: Detail,
}

/// What a cause needs to know of a finding besides its kind.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Detail {
    None,
    /// The other station in the matter, such as the master of a slave.
    Partner(u8),
    /// The ident number that the master expects, and the slave's own.
    Idents {
        expected: u16,
        own: u16,
    },
    /// The request that was rejected is not in the capture. The flag tells Cfg_Fault from Prm_Fault.
    EarlierFault {
        is_of_modules: bool,
    },
    EmptyConfiguration,
    /// The station answers polls, and nothing else.
    OnlyPolls,
    /// The station refuses DP, and calls itself a master.
    AnswersAsMaster,
    /// All its replies of this kind are damaged.
    Garbled(ReplyKind),
    /// The replies come after the master has gone on.
    BeyondSlot,
    Pause(Pause),
    Pattern(Pattern),
}

impl Finding {
    /// Its first frame.
    pub(super) fn first(&self) -> Mark {
        self.frames.first().copied().unwrap_or_default()
    }

    /// Adds a sentence to the summary.
    fn and(&mut self, sentence: impl Into<Option<Text>>) -> &mut Self {
        if let Some(sentence) = sentence.into() {
            self.summary = Text::new("summary-and").with("first", self.summary.clone()).with("second", sentence);
        }
        self
    }

    /// Gives the advice of one of its cases.
    fn advise(&mut self, case: &str) -> &mut Self {
        self.advice = Text::new(format!("advice-{}.{case}", self.code.code()));
        self
    }
}

/// The worst severity among the findings, and a sentence that counts them. [`super::Assessment::verdict`] names the
/// cause instead.
pub fn verdict(findings: &[Finding], statistics: &Statistics) -> (Severity, Text) {
    let count = |severity| findings.iter().filter(|finding| finding.severity == severity).count();
    let (errors, warnings) = (count(Severity::Error), count(Severity::Warning));
    let (severity, id) = match (errors, warnings) {
        (1.., 0) => (Severity::Error, "verdict-errors"),
        (1.., _) => (Severity::Error, "verdict-both"),
        (0, 1..) => (Severity::Warning, "verdict-warnings"),
        _ if statistics.frames() == 0 => (Severity::Info, "verdict-empty"),
        _ if statistics.cyclic_share().is_none_or(|share| share == 0.0) => (Severity::Info, "verdict-no-exchange"),
        _ => (Severity::Info, "verdict-healthy"),
    };
    (severity, Text::new(id).with("errors", errors).with("warnings", warnings))
}

/// Things of one kind that differ in their words, up to a few.
#[derive(Clone, Debug, Default)]
struct Variety {
    texts: Vec<Text>,
    has_more: bool,
}

impl Variety {
    const MOST: usize = 8;

    fn add(&mut self, text: Text) {
        if self.texts.contains(&text) {
            return;
        }
        if self.texts.len() < Self::MOST {
            self.texts.push(text);
        } else {
            self.has_more = true;
        }
    }

    fn is_empty(&self) -> bool {
        self.texts.is_empty()
    }

    fn list(&self) -> Arg {
        let all = self.texts.iter().cloned().chain(self.has_more.then(|| Text::literal("…")));
        all.reduce(|first, second| Text::new("summary-semicolon").with("first", first).with("second", second))
            .map_or("".into(), Arg::Text)
    }
}
