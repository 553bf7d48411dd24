//! The frame control byte.

/// The FC byte of a request or a response.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Control(pub u8);

/// What a request asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Function {
    /// The moment that the next Clock Value refers to.
    TimeEvent = 0x00,
    /// Send data with acknowledge, low priority.
    SdaLow = 0x03,
    /// Send data with no acknowledge, low priority.
    SdnLow = 0x04,
    /// Send data with acknowledge, high priority.
    SdaHigh = 0x05,
    /// Send data with no acknowledge, high priority.
    SdnHigh = 0x06,
    /// Send and request data, with a reply to all.
    Msrd = 0x07,
    /// Asks whether a station is there.
    FdlStatus = 0x09,
    /// Send and request data, low priority.
    SrdLow = 0x0C,
    /// Send and request data, high priority.
    SrdHigh = 0x0D,
    /// Asks for the vendor and the releases.
    Ident = 0x0E,
    /// Asks how a SAP is set up.
    LsapStatus = 0x0F,
    /// The time of the last Time Event.
    ClockValue = 0x80,
}

/// How a response ended the request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Positive acknowledgement.
    Ok = 0x0,
    /// UE: user error.
    UserError = 0x1,
    /// RR: no resources.
    NoResources = 0x2,
    /// RS: SAP or service not enabled.
    NoService = 0x3,
    /// DL: data, low priority.
    DataLow = 0x8,
    /// NR: no reply data.
    NoData = 0x9,
    /// DH: data, high priority. In DP, a diagnosis is waiting.
    DataHigh = 0xA,
    /// RDL: low-priority data, but the request's data was not accepted.
    RefusedDataLow = 0xC,
    /// RDH: high-priority data, but the request's data was not accepted.
    RefusedDataHigh = 0xD,
}

/// What a responder says that it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StationType {
    /// A slave.
    Slave = 0,
    /// A master that is not ready for the token.
    MasterNotReady = 1,
    /// A master that is ready to join the ring.
    MasterReady = 2,
    /// A master in the ring.
    MasterInRing = 3,
}

impl Control {
    /// The control byte of a request.
    pub fn request(function: Function, fcb: bool, fcv: bool) -> Self {
        Self(0x40 | u8::from(fcb) << 5 | u8::from(fcv) << 4 | function as u8)
    }

    /// The control byte of a response.
    pub fn response(station: StationType, status: Status) -> Self {
        Self((station as u8) << 4 | status as u8)
    }

    /// Whether it belongs to a request.
    #[inline(always)]
    pub fn is_request(self) -> bool {
        self.0 & 0x40 != 0
    }

    /// A request's frame count bit.
    #[inline(always)]
    pub fn fcb(self) -> bool {
        self.0 & 0x20 != 0
    }

    /// Whether a request's frame count bit is valid.
    #[inline(always)]
    pub fn fcv(self) -> bool {
        self.0 & 0x10 != 0
    }

    /// A request to a station that the master has not reached yet, or has given up on.
    #[inline(always)]
    pub fn is_first_contact(self) -> bool {
        self.0 & 0x70 == 0x60
    }

    /// A request's function; `None` for a response or a reserved code.
    #[inline(always)]
    pub fn function(self) -> Option<Function> {
        use Function::*;
        Some(match self.0 & 0xCF {
            0x40 => TimeEvent,
            0x43 => SdaLow,
            0x44 => SdnLow,
            0x45 => SdaHigh,
            0x46 => SdnHigh,
            0x47 => Msrd,
            0x49 => FdlStatus,
            0x4C => SrdLow,
            0x4D => SrdHigh,
            0x4E => Ident,
            0x4F => LsapStatus,
            0xC0 => ClockValue,
            _ => return None,
        })
    }

    /// Whether a request's function calls for a reply.
    #[inline(always)]
    pub fn expects_reply(self) -> bool {
        use Function::*;
        !matches!(self.function(), None | Some(TimeEvent | ClockValue | SdnLow | SdnHigh))
    }

    /// A response's status; `None` for a request or a reserved code.
    #[inline(always)]
    pub fn status(self) -> Option<Status> {
        use Status::*;
        Some(match self.0 & 0xCF {
            0x0 => Ok,
            0x1 => UserError,
            0x2 => NoResources,
            0x3 => NoService,
            0x8 => DataLow,
            0x9 => NoData,
            0xA => DataHigh,
            0xC => RefusedDataLow,
            0xD => RefusedDataHigh,
            _ => return None,
        })
    }

    /// Whether a response has high priority, by which a DP slave announces a new diagnosis.
    #[inline(always)]
    pub fn is_high_priority_reply(self) -> bool {
        matches!(self.status(), Some(Status::DataHigh | Status::RefusedDataHigh))
    }

    /// A response's station type.
    #[inline(always)]
    pub fn station_type(self) -> StationType {
        match self.0 >> 4 & 3 {
            0 => StationType::Slave,
            1 => StationType::MasterNotReady,
            2 => StationType::MasterReady,
            _ => StationType::MasterInRing,
        }
    }
}
