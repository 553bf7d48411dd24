//! Follows the conversation: numbers and times frames, names their service, pairs replies and finds retries.

use super::fdl::{BROADCAST, Damage, DamageReason, Function, Message, Remains, Status, Telegram};
use super::frame::{Asked, Attempt, DataChange, S7_PROTOCOL_ID};
use super::{Echoes, Frame, FrameNo, Kind, Service};
use crate::record::{Flags, Record};

/// The shortest request, SD1. Less noise than that cannot have been one.
const SHORTEST_REQUEST_BYTES: usize = 6;

/// A driver that is switched on or off makes a byte or two of noise, which hides no exchange.
pub(crate) const STRAY_BYTES: usize = 2;

/// Turns records into frames. It is small and `Copy`, so that a page of a recording can start from a saved one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Decoder {
    frames: u64,
    time_bits: u64,
    open: Option<Asked>,
    /// A damaged frame may have been another request, so an acknowledge can no longer be attributed.
    obscured: bool,
    /// The last request that a retry could repeat.
    repeatable: Option<Sequence>,
    unanswered: bool,
    /// The last damaged frame.
    damaged: (FrameNo, Likeness),
    stations: StationFlags,
}

/// It has had a request that only a DP slave gets.
const DP_SLAVE: u8 = 1 << 0;
const S7_STATION: u8 = 1 << 1;
/// Its next diagnosis speaks of something that the recording holds.
const INTRODUCED: u8 = 1 << 2;
/// It has not answered a first contact.
const SOUGHT: u8 = 1 << 3;
/// It has had Data_Exchange since its last first contact or Set_Prm.
const EXCHANGING: u8 = 1 << 4;
/// It has replied since its last Data_Exchange request and since the last damaged frame.
const VOUCHED: u8 = 1 << 5;

/// The flags above for each address. They share a byte, so that a frame changes all of its own with one write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct StationFlags([u8; 128]);

impl Default for StationFlags {
    fn default() -> Self {
        Self([0; 128])
    }
}

impl StationFlags {
    #[inline(always)]
    fn has(&self, address: u8, flag: u8) -> bool {
        self.0.get(usize::from(address)).is_some_and(|flags| flags & flag != 0)
    }

    #[inline(always)]
    fn set(&mut self, address: u8, flag: u8, is_set: bool) {
        if let Some(flags) = self.0.get_mut(usize::from(address)) {
            *flags = if is_set { *flags | flag } else { *flags & !flag };
        }
    }

    fn clear_everywhere(&mut self, flag: u8) {
        for flags in &mut self.0 {
            *flags &= !flag;
        }
    }
}

/// What a retry shares with the request that it repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Sequence {
    sa: u8,
    da: u8,
    fcb: bool,
    service: Service,
}

/// Enough of a frame to know it again after a bit error: its size, its first bytes and its checksum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Likeness {
    size: u8,
    bytes: [u8; 8],
}

impl Likeness {
    #[cold]
    fn of(frame: &[u8]) -> Self {
        let checksum_at = frame.len().saturating_sub(2);
        let bytes = [0, 1, 2, 3, 4, 5, 6, checksum_at].map(|at| frame.get(at).copied().unwrap_or(0));
        Self { size: frame.len() as u8, bytes }
    }

    /// Another address or frame count bit changes the checksum too, which makes two differences.
    fn resembles(self, other: Self) -> bool {
        self.size == other.size && self.bytes.iter().zip(other.bytes).filter(|(own, other)| *own != other).count() <= 1
    }
}

impl Decoder {
    /// A decoder for the start of a recording.
    pub fn new() -> Self {
        Self::default()
    }

    /// How many frames it has seen.
    #[inline]
    pub fn frames(&self) -> u64 {
        self.frames
    }

    /// The start of the last frame, in bit times.
    #[inline]
    pub fn time_bits(&self) -> u64 {
        self.time_bits
    }

    /// Decodes the next record.
    #[inline]
    pub fn decode<'a>(&mut self, record: Record<'a>) -> Frame<'a> {
        self.follow(record, Telegram::parse(record.bytes))
    }

    /// [`Decoder::decode`], with the frame handed to `visit`. For many frames [`Decoder::walk`] is faster.
    #[inline]
    pub fn decode_with<'a, R>(&mut self, record: Record<'a>, mut visit: impl FnMut(Frame<'a>) -> R) -> R {
        visit(self.decode(record))
    }

    #[inline(always)]
    pub(super) fn pass_over(&mut self, echoes: Echoes) {
        (self.frames, self.time_bits) = (self.frames + echoes.count, echoes.time_bits);
        if let Some(asked) = &mut self.open {
            (asked.no, asked.end_bits) = (FrameNo(self.frames), echoes.end_bits());
        }
    }

    #[inline(always)]
    pub(super) fn follow<'a>(
        &mut self,
        mut record: Record<'a>,
        mut telegram: Result<Telegram<'a>, Damage>,
    ) -> Frame<'a> {
        if self.frames == 0 {
            record.gap_bits = 0;
        }
        self.frames += 1;
        self.time_bits = self.time_bits.saturating_add(record.gap_bits);
        if record.flags.has(Flags::LINE_ERROR | Flags::LOST_BEFORE) {
            if record.flags.has(Flags::LOST_BEFORE) {
                self.open = None;
                self.repeatable = None;
                self.stations.clear_everywhere(SOUGHT);
            }
            if record.flags.has(Flags::LINE_ERROR) && telegram.is_ok() {
                telegram = Err(Damage::new(DamageReason::Parity, 0..record.bytes.len(), 0, 0));
            }
        }
        let mut frame = Frame {
            no: FrameNo(self.frames),
            time_bits: self.time_bits,
            record,
            telegram,
            kind: Kind::Damaged,
            attempt: Attempt::First,
            first_diagnosis: false,
            change: DataChange::Unknown,
            asked: None,
            slave: None,
        };
        match telegram {
            Ok(Telegram::Message(request)) if request.control.is_request() => self.request(&request, &mut frame),
            Ok(Telegram::Message(response)) => self.response(&response, &mut frame),
            Ok(Telegram::Token { .. }) => {
                // Some masters retry in their next turn, but never a request that got its answer.
                self.repeatable = self.repeatable.filter(|_| self.unanswered);
                self.open = None;
                frame.kind = Kind::Token;
            }
            Ok(Telegram::Ack) => {
                frame.asked = self.open.take().filter(|_| !self.obscured);
                self.replied(&frame);
                frame.kind = Kind::Ack;
            }
            Err(_) => frame.attempt = self.damage(record.bytes, frame.end_bits()),
        }
        frame
    }

    /// Takes a damaged frame that ends at `end_bits`, and tells whether it is a retry.
    #[cold]
    fn damage(&mut self, bytes: &[u8], end_bits: u64) -> Attempt {
        let no = FrameNo(self.frames);
        self.damaged = (no, Likeness::of(bytes));
        if bytes.len() > STRAY_BYTES {
            self.stations.clear_everywhere(VOUCHED);
        }
        if bytes.len() < SHORTEST_REQUEST_BYTES {
            return Attempt::First;
        }
        if let Some(Sequence { sa, da, fcb, service }) = self.repeatable
            && Remains::read(bytes).is_request(sa, da, fcb)
        {
            // The station may have heard it whole. Its reply then belongs to this frame.
            self.open = Some(Asked { no, end_bits, service, sa, da });
            self.obscured = false;
            return Attempt::DamagedRetry;
        }
        self.obscured = true;
        if let Some(asked) = &mut self.open {
            asked.end_bits = u64::MAX;
        }
        Attempt::First
    }

    #[inline(always)]
    fn request(&mut self, request: &Message<'_>, frame: &mut Frame<'_>) {
        let Message { sa, da, control, .. } = *request;
        let service = self.service_of_request(request);
        let sequence = Some(Sequence { sa, da, fcb: control.fcb(), service });
        frame.kind = Kind::Request(service);
        if control.fcv() {
            let (damaged, likeness) = self.damaged;
            if self.repeatable == sequence {
                frame.attempt = Attempt::Retry;
            } else if damaged.0 + 1 == frame.no.0 && likeness.resembles(Likeness::of(frame.record.bytes)) {
                frame.attempt = Attempt::RetryOfDamaged;
            }
        } else if control.is_first_contact() && control.expects_reply() {
            if self.stations.has(da, SOUGHT) {
                frame.attempt = Attempt::StillSilent;
            } else if self.stations.has(da, EXCHANGING) && !self.stations.has(da, VOUCHED) {
                frame.attempt = Attempt::AfterDropOut;
            }
            self.stations.set(da, SOUGHT, true);
            self.stations.set(da, EXCHANGING, false);
        }
        if matches!(service, Service::DataExchange | Service::SetPrm) {
            self.stations.set(da, EXCHANGING, service == Service::DataExchange);
            self.stations.set(da, VOUCHED, false);
        }
        let awaited = control.expects_reply() && da != BROADCAST;
        self.repeatable = sequence.filter(|_| awaited && (control.fcv() || control.fcb()));
        self.open = awaited.then(|| Asked { no: frame.no, end_bits: frame.end_bits(), service, sa, da });
        (self.obscured, self.unanswered) = (false, true);
    }

    #[inline(always)]
    fn service_of_request(&mut self, request: &Message<'_>) -> Service {
        use Function::*;
        match (request.control.function(), request.dsap) {
            (Some(FdlStatus), _) => Service::FdlStatus,
            (Some(function @ (SrdHigh | SrdLow | Msrd)), None) if request.ssap.is_none() => {
                self.service_at_default_sap(request, function == SrdLow)
            }
            (Some(Ident), _) => Service::Ident,
            (Some(LsapStatus), _) => Service::LsapStatus,
            (Some(TimeEvent), _) => Service::TimeEvent,
            (Some(ClockValue), _) => Service::ClockValue,
            (Some(_), Some(dsap)) => {
                let service =
                    Service::acyclic(request.ssap, request.dsap, request.data).unwrap_or(Service::at_sap(dsap));
                if service.addresses_dp_slave() {
                    self.stations.set(request.da, DP_SLAVE, true);
                    self.stations.set(request.da, S7_STATION, false);
                }
                if matches!(service, Service::SetPrm | Service::ChkCfg) {
                    self.stations.set(request.da, INTRODUCED, true);
                }
                service
            }
            _ => Service::Other,
        }
    }

    /// Process data can start with `32` too, so that byte alone never turns a known DP slave into an S7 station.
    #[inline(always)]
    fn service_at_default_sap(&mut self, request: &Message<'_>, low_priority: bool) -> Service {
        let s7 = match request.data {
            [S7_PROTOCOL_ID, ..] if self.stations.has(request.da, DP_SLAVE) => {
                low_priority && is_s7_header(request.data)
            }
            [S7_PROTOCOL_ID, ..] => low_priority || is_s7_header(request.data),
            // PPI fetches its answer with an empty request.
            [] => low_priority && self.stations.has(request.da, S7_STATION),
            _ => false,
        };
        self.stations.set(request.da, S7_STATION, s7);
        if s7 {
            return Service::Other;
        }
        if !low_priority || !request.data.is_empty() {
            self.stations.set(request.da, DP_SLAVE, true);
        }
        self.stations.set(request.da, INTRODUCED, true);
        Service::DataExchange
    }

    #[inline(always)]
    fn response(&mut self, response: &Message<'_>, frame: &mut Frame<'_>) {
        let answers = |asked: &Asked| asked.da == response.sa && (asked.sa == response.da || response.da == BROADCAST);
        frame.asked = self.open.take().filter(answers);
        self.replied(frame);
        let status = response.control.status();
        if matches!(status, Some(Status::UserError | Status::NoResources | Status::NoService)) {
            frame.kind = Kind::Refusal;
            return;
        }
        let asked = frame.asked.map(|asked| asked.service);
        let service = match (asked, response.ssap) {
            (Some(service @ (Service::Ident | Service::LsapStatus)), _) => service,
            (Some(service @ (Service::Ms1 | Service::Ms2)), _) => service,
            (_, Some(ssap)) if asked != Some(Service::Other) => {
                Service::acyclic(response.dsap, response.ssap, response.data).unwrap_or(Service::at_sap(ssap))
            }
            (Some(service), _) if response.data.is_empty() || service == Service::Other => service,
            (_, _) if response.dsap.is_some() || status.is_none() => Service::Other,
            (None, _) if response.data.is_empty() && status == Some(Status::Ok) => Service::FdlStatus,
            (_, _) if is_s7_header(response.data) && !self.stations.has(response.sa, DP_SLAVE) => Service::Other,
            (_, _) => Service::DataExchange,
        };
        if service == Service::SlaveDiag && !response.data.is_empty() {
            frame.first_diagnosis = !self.stations.has(response.sa, INTRODUCED);
            self.stations.set(response.sa, INTRODUCED, true);
        }
        frame.kind = Kind::Response(service);
    }

    /// The master may have heard a reply damaged that we heard whole, so a retry can still follow it.
    /// A reply to an unseen request, though, shows that the frame count has moved on.
    #[inline(always)]
    fn replied(&mut self, reply: &Frame<'_>) {
        self.unanswered = false;
        if reply.asked.is_none() {
            self.repeatable = None;
        }
        if let Some(sa) = reply.sa() {
            self.stations.set(sa, SOUGHT, false);
            self.stations.set(sa, VOUCHED, true);
        }
    }
}

/// Protocol id, a message type, two reserved bytes, then a reference and two lengths.
#[inline]
fn is_s7_header(data: &[u8]) -> bool {
    matches!(data, [S7_PROTOCOL_ID, 1 | 2 | 3 | 7, 0, 0, _, _, _, _, _, _, ..])
}
