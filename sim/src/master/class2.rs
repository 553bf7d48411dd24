//! A class 2 master: its MS2 connections, each with one request or poll a turn.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use pbscope_decode::protocol::dp::sap;
use pbscope_decode::protocol::dpv1;
use pbscope_decode::protocol::fdl::{Function, Telegram};
use pbscope_decode::protocol::ms2::{Client, Event, Request};
use pbscope_decode::protocol::pa::Survey;

use super::user::{Job, Journal, MAX_WAITING};
use crate::parameters::BusParameters;
use crate::trace::{self, Step, Trace};
use crate::{Connection, Countdown, Order, StationState, StationStatus, draft};

const USUAL_INTERVAL: Duration = Duration::from_secs(1);
const LEAST_USUAL_TIMEOUT: Duration = Duration::from_secs(1);
/// Orders for more connections than this are dropped.
const MAX_CONNECTIONS: usize = 200;

#[derive(Debug)]
struct Session {
    id: u32,
    slave: u8,
    client: Client,
    send_timeout: Duration,
    /// The services that are not yet confirmed, the oldest first.
    unconfirmed: VecDeque<&'static str>,
    is_closing: bool,
    /// What the master reads by itself, and when it next reads the values.
    survey: Option<(Survey, Duration)>,
}

#[derive(Debug)]
pub(super) struct Tool {
    bus: BusParameters,
    interval: Duration,
    send_timeout: Duration,
    /// The devices that it reads by itself, each with the earliest time to connect.
    devices: BTreeMap<u8, Duration>,
    sessions: Vec<Session>,
    last_id: u32,
    /// The session that has had the last request of this turn.
    asked: u32,
    journal: Journal,
}

impl Session {
    fn request(&mut self, request: Request) {
        if self.unconfirmed.len() < MAX_WAITING {
            self.unconfirmed.push_back(trace::service_of(2, &request));
            self.client.request(request);
        }
    }

    fn abort(&mut self) {
        self.is_closing = true;
        self.client.abort();
    }

    fn read_on(&mut self, now: Duration, interval: Duration) {
        let Some((survey, due)) = self.survey.as_mut().filter(|_| self.unconfirmed.is_empty()) else { return };
        if now >= *due {
            *due = now + interval;
            survey.refresh();
        }
        survey.next_place().into_iter().for_each(|place| self.request(Request::Read(place)));
    }
}

impl Tool {
    pub(super) fn new(bus: BusParameters) -> Self {
        Self {
            bus,
            interval: USUAL_INTERVAL,
            send_timeout: LEAST_USUAL_TIMEOUT,
            devices: BTreeMap::new(),
            sessions: Vec::new(),
            last_id: 0,
            asked: 0,
            journal: Journal::default(),
        }
    }

    pub(super) fn take_project(&mut self, plan: &draft::Master, bus: BusParameters) {
        let usual_timeout = LEAST_USUAL_TIMEOUT.max(bus.time_of(4 * bus.target_rotation));
        (self.bus, self.interval) = (bus, plan.interval.unwrap_or(USUAL_INTERVAL));
        self.send_timeout = plan.send_timeout.unwrap_or(usual_timeout);
        self.devices =
            plan.reads.iter().map(|&slave| (slave, self.devices.get(&slave).copied().unwrap_or_default())).collect();
        let unwanted = |session: &&mut Session| session.survey.is_some() && !plan.reads.contains(&session.slave);
        self.sessions.iter_mut().filter(unwanted).for_each(Session::abort);
    }

    pub(super) fn restart(&mut self) {
        self.sessions.clear();
        self.asked = 0;
    }

    fn connect(&mut self, slave: u8, survey: Option<(Survey, Duration)>) {
        self.last_id = self.last_id.saturating_add(1);
        let (id, send_timeout, unconfirmed) = (self.last_id, self.send_timeout, [trace::INITIATE].into());
        let client = Client::new(send_timeout);
        self.sessions.push(Session { id, slave, client, send_timeout, unconfirmed, is_closing: false, survey });
    }

    pub(super) fn obey(&mut self, order: Order) {
        match order {
            Order::Connect { master, slave }
                if slave != master && slave < 127 && self.sessions.len() < MAX_CONNECTIONS =>
            {
                self.connect(slave, None);
            }
            Order::Ms2 { connection, request, .. } => {
                if let Some(session) = self.session(connection).filter(|session| session.survey.is_none()) {
                    session.request(request);
                }
            }
            Order::Abort { connection, .. } => self.session(connection).into_iter().for_each(Session::abort),
            _ => {}
        }
    }

    fn session(&mut self, id: u32) -> Option<&mut Session> {
        self.sessions.iter_mut().find(|session| session.id == id)
    }

    pub(super) fn status(&self, now: u64) -> StationStatus {
        let now = self.bus.time_of(now);
        let connections = self.sessions.iter().map(|session| Connection {
            id: session.id,
            slave: session.slave,
            sap: session.client.sap(),
            countdown: (session.client.timer())
                .map(|(timer, end)| Countdown::new(timer, end.saturating_sub(now), session.send_timeout)),
            is_automatic: session.survey.is_some(),
        });
        StationStatus {
            state: StationState::InRing,
            connections: connections.collect(),
            outcomes: self.journal.outcomes(),
            ..StationStatus::default()
        }
    }

    /// `None` ends a round.
    pub(super) fn next_job(&mut self, now: u64, trace: &mut Trace) -> Option<Job> {
        let time = self.bus.time_of(now);
        if self.asked == 0 {
            let is_read =
                |slave| self.sessions.iter().any(|session| session.slave == slave && session.survey.is_some());
            let due = self.devices.iter().filter(|&(&slave, &earliest)| earliest <= time && !is_read(slave));
            let due: Vec<_> = due.map(|(&slave, _)| slave).collect();
            due.into_iter().for_each(|slave| self.connect(slave, Some((Survey::default(), time))));
        }
        while let Some(session) = self.sessions.iter_mut().find(|session| session.id > self.asked) {
            let slave = session.slave;
            self.asked = session.id;
            session.read_on(time, self.interval);
            let next = session.client.next_pdu(time);
            match (next.as_ref().and_then(|(_, data)| data.first()), session.unconfirmed.front()) {
                (Some(&dpv1::ABORT), _) if session.is_closing => trace.note(now, trace::ABORT, Step::Request, slave),
                (Some(&(dpv1::INITIATE | dpv1::READ | dpv1::WRITE)), Some(service)) => {
                    trace.note(now, service, Step::Request, slave);
                }
                _ => {}
            }
            self.take_events(now, trace);
            if let Some((dsap, data)) = next {
                return Some(Job { slave, function: Function::SrdLow, saps: Some((sap::MS2, dsap)), data });
            }
        }
        self.asked = 0;
        None
    }

    pub(super) fn conclude(&mut self, reply: Option<&Telegram<'_>>, now: u64, trace: &mut Trace) {
        let time = self.bus.time_of(now);
        self.session(self.asked).into_iter().for_each(|session| session.client.take_reply(reply, time));
        self.take_events(now, trace);
    }

    /// Those of the session that was asked last.
    fn take_events(&mut self, now: u64, trace: &mut Trace) {
        let time = self.bus.time_of(now);
        let Some(session) = self.sessions.iter_mut().find(|session| session.id == self.asked) else { return };
        while let Some(event) = session.client.next_event() {
            match event {
                Event::Closed(_) if session.is_closing => {}
                Event::Closed(_) => trace.note(now, trace::ABORT, Step::Indication, session.slave),
                _ => session.unconfirmed.pop_front().into_iter().for_each(|service| {
                    trace.note(now, service, Step::after(&event), session.slave);
                }),
            }
            match (&mut session.survey, event) {
                (Some((survey, _)), Event::Read(place, data)) => survey.take(place, &data),
                (Some(_), Event::Refused(..)) => {}
                (_, event) => self.journal.add(time, session.slave, event),
            }
        }
        if session.client.is_closed() {
            if let Some(earliest) = self.devices.get_mut(&session.slave).filter(|_| session.survey.is_some()) {
                *earliest = time + self.interval.max(USUAL_INTERVAL);
            }
            self.sessions.retain(|session| session.id != self.asked);
        }
    }
}
