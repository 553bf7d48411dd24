//! Each cause on written-out frames, and near misses that must not raise it.

mod absences;
mod collisions;
mod damage;
mod devices;
mod masters;
mod simulated;

use pbscope_decode::analysis::CauseCode::*;
use pbscope_decode::analysis::Certainty::{Likely, Possible, Sure};
use pbscope_decode::analysis::{Assessment, CauseCode, Certainty, Code, Severity, State};
use pbscope_decode::time::{Clock, Timebase};
use pbscope_i18n::{Language, Translator};

use crate::script::{LOCK, READY, Script, WAITING};

const SLAVES: [u8; 5] = [4, 7, 21, 22, 23];

/// Master 1 has started the five slaves, and exchanged data with them for ten cycles.
fn plant() -> Script {
    let mut script = Script::new();
    for slave in SLAVES {
        script.between(1, slave).running();
    }
    script.rounds(10, &[]);
    script
}

impl Script {
    /// So many cycles with a token each, in which the slaves `away` are asked in vain.
    fn rounds(&mut self, count: usize, away: &[u8]) -> &mut Self {
        self.rounds_with(count, |script, slave| away.contains(&slave).then(|| _ = script.silence()))
    }

    /// `special` plays a slave's turn, or returns `None` to leave it to a plain exchange.
    fn rounds_with(&mut self, count: usize, special: impl Fn(&mut Self, u8) -> Option<()>) -> &mut Self {
        for _ in 0..count {
            for slave in SLAVES {
                if special(self.between(1, slave), slave).is_none() {
                    self.cycles(1);
                }
            }
            self.token(1, 1);
        }
        self
    }

    /// A first contact, and the slot time.
    fn silence(&mut self) -> &mut Self {
        self.give_up().ask(60, "").pause(160).give_up()
    }

    /// Flips a bit in the last frame's checksum.
    fn spoil(&mut self) -> &mut Self {
        let bytes = &mut self.records.last_mut().unwrap().2;
        let checksum = bytes.len() - 2;
        bytes[checksum] ^= 0x04;
        self
    }

    /// The reply is damaged, and the master has to ask again.
    fn missed_reply(&mut self) -> &mut Self {
        self.exchange("01", "02").spoil().again(2).reply("02")
    }

    /// The slave does not hear the request, and the master has to ask again.
    fn missed_request(&mut self) -> &mut Self {
        self.request(None, "01").pause(160).again(1).reply("02");
        let first = self.records.len() - 3;
        self.records[first].2[7] ^= 0x01;
        self
    }

    fn poll(&mut self, address: u8) -> &mut Self {
        let sum = address + self.master + 0x49;
        self.raw(&format!("10 {address:02X} {:02X} 49 {sum:02X} 16", self.master))
    }

    fn answered_poll(&mut self, address: u8) -> &mut Self {
        self.slave = address;
        self.poll(address).reply_with(0x00, "")
    }

    fn without_times(&mut self) -> &mut Self {
        self.description.timebase = Timebase::counting(Clock::Absent, None);
        for (gap, ..) in &mut self.records {
            *gap = 0;
        }
        self
    }

    fn assessment(&self) -> Assessment {
        self.examine().0.assessment(&self.description)
    }
}

/// Checks all causes in their order, and words them in each language. Returns the English words.
#[track_caller]
fn names(script: &Script, wanted: &[(CauseCode, &[u8], Certainty)]) -> String {
    let assessment = script.assessment();
    let [english, _] = [Language::English, Language::Czech].map(Translator::new).map(|words| {
        let texts = assessment.causes.iter().flat_map(|cause| [cause.summary(), cause.advice()]);
        texts.map(|text| words.say(&text)).collect::<Vec<_>>().join(" ")
    });
    let found: Vec<_> = assessment.causes.iter().map(|own| (own.code, &*own.stations, own.certainty)).collect();
    assert_eq!(found, wanted, "{english}");
    assert!(assessment.other_findings().all(|finding| finding.severity == Severity::Info));
    for cause in &assessment.causes {
        assert!(!assessment.verdict.is_healthy && !cause.findings.is_empty() && !cause.steps.is_empty());
        assert_eq!(cause.alternatives.is_empty(), cause.test.is_none());
        assert!(cause.certainty > Possible || cause.test.is_some(), "{:?} leaves its doubt open", cause.code);
    }
    english
}

#[track_caller]
fn assert_says(words: &str, wanted: &str) {
    assert!(words.contains(wanted), "{wanted:?} is not in {words:?}");
}

#[test]
fn a_healthy_bus_has_no_cause() {
    let script = plant();
    names(&script, &[]);
    assert!(script.assessment().verdict.is_healthy);
}

#[test]
fn a_bus_without_cyclic_data_is_not_called_healthy() {
    let mut script = Script::new();
    script.times(5, |script| script.poll(5).token(1, 1));
    names(&script, &[]);
    assert!(!script.assessment().verdict.is_healthy);
}

#[test]
fn a_capture_that_ends_as_a_slave_fails_to_start_is_not_called_healthy() {
    let mut script = plant();
    script.between(1, 30).silence().between(1, 4).cycles(1);
    names(&script, &[]);
    assert!(!script.assessment().verdict.is_healthy);
}

#[test]
fn an_excerpt_is_not_called_healthy() {
    let mut script = plant();
    script.description.excerpt = true;
    assert!(!script.assessment().verdict.is_healthy);
}

#[test]
fn the_verdict_is_the_first_cause_with_its_certainty() {
    let verdict = plant().rounds(5, &[21, 22, 23]).assessment().verdict;
    let words = Translator::new(Language::English).say(&verdict.text);
    assert_eq!(
        words,
        "Likely: Stations 21, 22, 23 fail together: check the repeater, cable or supply that they share."
    );
    assert_eq!(verdict.severity, Severity::Error);
}

#[test]
fn the_manual_has_a_section_for_each_cause() {
    let manual = include_str!("../../../../docs/causes.md");
    for code in CauseCode::ALL {
        assert!(manual.contains(&format!("(`{}`)\n", code.code())), "{code:?}");
    }
}
