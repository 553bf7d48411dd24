//! Turns the frames of one connection into readings.

use std::convert::Infallible;
use std::sync::Arc;

use pbscope_decode::analysis::{Examination, Mark, State};
use pbscope_decode::files::Description;
use pbscope_decode::pipeline::Pipeline;
use pbscope_decode::protocol::{Frame, Kind, Service};
use pbscope_decode::record::{Flags, records};
use pbscope_decode::time::Timebase;
use pbscope_net::client::Event;
use pbscope_net::{LiveAdapter, LiveSink};

use super::causes::CauseView;
use super::clock::Clock;
use super::roster::Roster;
use super::station::Readings;
use crate::findings::{Dated, Findings, Run};
use crate::time::Moment;

pub(super) struct Fetch {
    adapter: LiveAdapter,
    pub(super) pipeline: Pipeline,
    pub(super) frames: FrameHandler,
    pub(super) findings: Run,
}

/// What follows the frames one by one.
pub(super) struct FrameHandler {
    pub(super) examination: Examination,
    clock: Clock,
    /// The receiver of the last request, whose silence the next frame may show.
    asked: Option<u8>,
    pub(super) bytes: u64,
}

/// All that the frames of one event reach.
struct Arrival<'a> {
    pipeline: &'a mut Pipeline,
    handler: &'a mut FrameHandler,
    roster: &'a mut Roster,
    now: Moment,
    out: &'a mut Readings,
}

impl LiveSink for Arrival<'_> {
    type Error = Infallible;

    fn set_timebase(&mut self, timebase: &Timebase) {
        self.handler.examination.set_timebase(timebase.clone());
    }

    fn push_records(&mut self, encoded: &[u8]) -> Result<(), Infallible> {
        let mut gaps = records(encoded).map(|record| record.gap_bits);
        // The first frame of all starts the bit clock, whatever its gap.
        let first_gap = gaps.next().filter(|_| self.pipeline.frames() > 0).unwrap_or(0);
        let first_bits = self.pipeline.time_bits().saturating_add(first_gap);
        let last_bits = gaps.fold(first_bits, u64::saturating_add);
        let timebase = self.handler.examination.statistics().timebase();
        self.handler.clock.arrive((first_bits, last_bits), timebase, self.now);
        for record in records(encoded).filter(|record| !record.bytes.is_empty()) {
            let frame = self.pipeline.decode(record);
            self.handler.handle_frame(&frame, self.roster, self.now, self.out);
        }
        Ok(())
    }
}

impl FrameHandler {
    fn handle_frame(&mut self, frame: &Frame<'_>, roster: &mut Roster, now: Moment, out: &mut Readings) {
        self.examination.observe(frame);
        self.bytes += frame.bytes().len() as u64;
        let statistics = self.examination.statistics();
        let time = self.clock.at(frame.time_bits(), statistics.timebase());
        let is_request = matches!(frame.kind(), Kind::Request(_));
        let subject = if is_request || frame.kind() == Kind::Token { frame.da() } else { frame.sa() };
        if frame.flags().has(Flags::LOST_BEFORE) {
            roster.stations.values_mut().for_each(|station| station.turn(None));
        }
        let asked = std::mem::replace(&mut self.asked, subject.filter(|_| is_request));
        for station in [asked, subject].into_iter().flatten().filter_map(|address| statistics.station(address)) {
            let is_met = matches!(station.state, State::DataExchange | State::InRing)
                && !roster.stations.contains_key(&station.address);
            let is_configured =
                frame.kind() == Kind::Request(Service::ChkCfg) || frame.kind() == Kind::Response(Service::GetCfg);
            if Some(station.address) == subject && (is_met || is_configured) {
                roster.renew(station.address, frame.slave(), now);
            }
            // Until the first answer has had its chance, the station is not known to be silent.
            if let Some(tags) = roster.stations.get_mut(&station.address).filter(|_| station.state != State::NoReply) {
                tags.follow_state(station.state, time, out);
            }
        }
        let Some((station, tags)) =
            subject.and_then(|address| statistics.station(address).zip(roster.stations.get_mut(&address)))
        else {
            return;
        };
        // Without a baud rate, a frame's time is only that of its arrival.
        let turn = Some(time).filter(|_| statistics.timebase().knows_seconds());
        let is_exchange = frame.service() == Some(Service::DataExchange) && frame.kind() != Kind::Refusal;
        match station.state {
            State::InRing if frame.kind() == Kind::Token => {
                tags.heard = now;
                tags.turn(turn);
            }
            State::DataExchange | State::InRing if is_exchange => {
                if is_request && !frame.is_retry() && station.state == State::DataExchange {
                    tags.turn(turn);
                }
                tags.heard = now;
                tags.read(station.address, frame, is_request, time, out);
            }
            _ => {}
        }
    }
}

impl Fetch {
    pub(super) fn new(description: Description, roster: &Roster) -> Self {
        let examination = Examination::new(description.timebase.clone(), Arc::clone(&roster.bus.catalog));
        Self {
            adapter: LiveAdapter::new(description),
            pipeline: Pipeline::with_slaves(roster.tracker()),
            frames: FrameHandler { examination, clock: Clock::default(), asked: None, bytes: 0 },
            findings: Run::default(),
        }
    }

    pub(super) fn take(&mut self, event: &Event, roster: &mut Roster, now: Moment, out: &mut Readings) {
        if let Event::Clock { time, .. } = event {
            self.frames.clock.announced = Some(Moment(time.timestamp_micros()));
        }
        let mut arrival = Arrival { pipeline: &mut self.pipeline, handler: &mut self.frames, roster, now, out };
        let Ok(_) = self.adapter.handle_event(event, &mut arrival);
    }

    pub(super) fn examination(&self) -> &Examination {
        &self.frames.examination
    }

    /// That of the last frame.
    pub(super) fn time(&self) -> Moment {
        self.frames.clock.at(self.pipeline.time_bits(), self.examination().statistics().timebase())
    }

    /// With the user's names of stations.
    pub(super) fn description(&self, roster: &Roster) -> Description {
        let mut description = self.adapter.description().clone();
        description.names.extend(
            roster.bus.stations.iter().filter_map(|(address, station)| Some((*address, station.name.clone()?))),
        );
        description
    }

    /// Passes the findings so far on to `store`, and returns their causes.
    pub(super) fn report(&mut self, bus: &str, description: &Description, store: &Findings) -> Vec<CauseView> {
        let assessment = self.examination().assessment(description);
        let date = |mark: Option<&Mark>| match mark {
            Some(mark) => self.frames.clock.at(mark.time_bits, &description.timebase),
            None => self.time(),
        };
        let mut dated = Vec::new();
        for finding in assessment.findings {
            dated.push(Dated { first: date(finding.frames.first()), last: date(finding.frames.last()), finding });
        }
        let starts: Vec<_> = assessment.causes.iter().map(|cause| date(Some(&cause.first))).collect();
        let ids = store.report(bus, &mut self.findings, dated);
        let mut views = Vec::new();
        for (cause, first) in assessment.causes.into_iter().zip(starts) {
            let findings = cause.findings.iter().filter_map(|&index| ids.get(index).cloned()).collect();
            views.push(CauseView { cause, first, findings });
        }
        views
    }
}
