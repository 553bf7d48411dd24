//! What is wrong with a bus. Each file here watches for some faults and words them; `docs/findings.md` has the rules.

mod causes;
pub(super) mod collisions;
pub(super) mod damage;
pub(super) mod health;
pub(super) mod masters;
pub(super) mod presence;
pub(super) mod startup;
pub(super) mod timing;
pub(super) mod token;

use super::report::Names;
use super::{Station, Statistics};
use crate::device::Slave;
use crate::protocol::{Frame, FrameNo};
use crate::text::{Arg, Text};

/// So many frames of a finding are kept, spread over all its occurrences.
const MAX_MARKS: usize = 256;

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
        /// The kinds of finding, causes before their consequences.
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
}

impl Code {
    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(format!("finding-{}", self.code()))
    }
}

/// A frame and its time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Mark {
    /// Its number.
    pub no: FrameNo,
    /// Its start, in bit times.
    pub time_bits: u64,
}

impl Mark {
    #[inline(always)]
    pub(super) fn of(frame: &Frame<'_>) -> Self {
        Self { no: frame.no(), time_bits: frame.time_bits() }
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
}

impl Finding {
    /// Adds a sentence to the summary.
    pub(super) fn and(&mut self, sentence: impl Into<Option<Text>>) -> &mut Self {
        if let Some(sentence) = sentence.into() {
            self.summary = Text::new("summary-and").with("first", self.summary.clone()).with("second", sentence);
        }
        self
    }

    /// Gives the advice of one of its cases.
    pub(super) fn advise(&mut self, case: &str) -> &mut Self {
        self.advice = Text::new(format!("advice-{}.{case}", self.code.code()));
        self
    }
}

/// The worst severity among the findings, and a sentence on the bus as a whole.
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

/// How often something happened, and where, in flat memory.
#[derive(Clone, Debug, Default)]
pub(super) struct Evidence {
    pub(super) count: u64,
    marks: Vec<Mark>,
    /// Every occurrence is kept whose number has so many zero bits at its end.
    thinning: u32,
    last: Mark,
}

impl Evidence {
    #[cold]
    pub(super) fn add(&mut self, mark: Mark) {
        if self.marks.len() >= MAX_MARKS {
            (self.marks, self.thinning) = (self.marks.iter().copied().step_by(2).collect(), self.thinning + 1);
        }
        self.marks.extend((self.count.trailing_zeros() >= self.thinning).then_some(mark));
        (self.count, self.last) = (self.count + 1, mark);
    }

    pub(super) fn first(&self) -> Mark {
        self.marks.first().copied().unwrap_or_default()
    }

    /// The same with one more occurrence, if there is one.
    pub(super) fn with(&self, mark: Option<Mark>) -> Self {
        let mut all = self.clone();
        mark.into_iter().for_each(|mark| all.add(mark));
        all
    }
}

/// Things of one kind that differ in their words, up to a few.
#[derive(Clone, Debug, Default)]
pub(super) struct Variety(Vec<Text>, bool);

impl Variety {
    const MOST: usize = 8;

    pub(super) fn add(&mut self, text: Text) {
        if !self.0.contains(&text) {
            self.1 |= self.0.len() == Self::MOST;
            self.0.extend((!self.1).then_some(text));
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn list(&self) -> Arg {
        let all = self.0.iter().cloned().chain(self.1.then(|| Text::literal("…")));
        all.reduce(|first, second| Text::new("summary-semicolon").with("first", first).with("second", second))
            .map_or("".into(), Arg::Text)
    }
}

/// What the wording of findings needs, and where they are gathered.
pub(super) struct Case<'a> {
    pub(super) statistics: &'a Statistics,
    pub(super) names: &'a Names,
    /// No frames were left out on purpose, so that a missing one means something.
    pub(super) complete: bool,
    /// The times are those of the wire.
    pub(super) exact: bool,
    pub(super) findings: Vec<Finding>,
}

/// The station that some findings are about.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub(super) station: &'a Station,
    pub(super) slave: Option<&'a Slave>,
}

impl Case<'_> {
    /// An address, with its name if it has one.
    pub(super) fn label(&self, address: u8) -> Arg {
        let code = Arg::Code(address.into());
        self.names.get(&address).map_or(code.clone(), |name| {
            Text::new("headline-numbered").with("number", code).with("name", &**name).into()
        })
    }

    pub(super) fn when(&self, mark: Mark) -> Text {
        match self.statistics.timebase().time(mark.time_bits) {
            Some(time) => Text::new("summary-at-time").with("time", time),
            None => Text::new("summary-at-frame").with("frame", mark.no.0),
        }
    }

    /// `None` for a source without times.
    pub(super) fn between(&self, from: Mark, to: Mark) -> Option<Arg> {
        let timebase = self.statistics.timebase();
        let span = timebase.span(timebase.ticks_between(from.time_bits, to.time_bits));
        let about = Text::new("summary-about").with("time", span);
        timebase.time(0).map(|_| if self.exact { span.into() } else { about.into() })
    }

    /// Adds a finding unless there is no evidence. Its summary gets the station, the count and the first time.
    pub(super) fn raise(
        &mut self,
        code: Code,
        severity: Severity,
        station: Option<u8>,
        evidence: &Evidence,
        summary: impl Into<Text>,
    ) -> Option<&mut Finding> {
        let mut frames = evidence.marks.clone();
        frames.extend(Some(evidence.last).filter(|last| frames.last().is_some_and(|kept| kept != last)));
        let summary = summary.into().with("count", evidence.count).with("when", self.when(*frames.first()?));
        let summary =
            station.into_iter().fold(summary, |summary, address| summary.with("station", self.label(address)));
        let advice = Text::new(format!("advice-{}", code.code()));
        self.findings.push(Finding { code, severity, station, count: evidence.count, summary, advice, frames });
        self.findings.last_mut()
    }
}
