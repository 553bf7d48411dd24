//! What a frame is for: its service and its part in that service.

use std::fmt;

use super::dp::sap;

macro_rules! services {
    ($($(#[$doc:meta])* $name:ident $code:literal,)*) => {
        /// The service that a request or response belongs to.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Service {
            $($(#[$doc])* $name,)*
        }

        impl Service {
            /// Every service.
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            /// The name in JSON and in filters.
            pub const fn code(self) -> &'static str {
                match self {
                    $(Self::$name => $code,)*
                }
            }
        }
    };
}

services! {
    /// Is a station there?
    FdlStatus "fdl_status",
    /// Cyclic outputs and inputs.
    DataExchange "data_exchange",
    /// A slave's diagnosis.
    SlaveDiag "slave_diag",
    /// Parameters for a slave.
    SetPrm "set_prm",
    /// The modules that the master expects.
    ChkCfg "chk_cfg",
    /// The modules that a slave has.
    GetCfg "get_cfg",
    /// Clear, Sync and Freeze.
    GlobalControl "global_control",
    /// A look at a slave's inputs.
    RdInp "rd_inp",
    /// A look at a slave's outputs.
    RdOutp "rd_outp",
    /// A new address for a slave.
    SetSlaveAdd "set_slave_add",
    /// A class 2 master talking to a class 1 master.
    MasterMaster "master_master",
    /// Further parameters for a slave.
    SetExtPrm "set_ext_prm",
    /// A station's vendor and releases.
    Ident "ident",
    /// How a SAP is set up.
    LsapStatus "lsap_status",
    /// The moment that a Clock Value refers to.
    TimeEvent "time_event",
    /// The time of day.
    ClockValue "clock_value",
    /// Valid FDL that is not DP.
    Other "other",
    /// Acyclic DP-V1 between a slave and its class 1 master.
    Ms1 "ms1",
    /// Acyclic DP-V1 between a slave and a class 2 master.
    Ms2 "ms2",
}

impl Service {
    /// The service that a slave or class 1 master offers at this SAP.
    #[inline(always)]
    pub(crate) fn at_sap(number: u8) -> Self {
        match number {
            sap::SET_EXT_PRM => Self::SetExtPrm,
            sap::MASTER_MASTER => Self::MasterMaster,
            sap::SET_SLAVE_ADD => Self::SetSlaveAdd,
            sap::RD_INP => Self::RdInp,
            sap::RD_OUTP => Self::RdOutp,
            sap::GLOBAL_CONTROL => Self::GlobalControl,
            sap::GET_CFG => Self::GetCfg,
            sap::SLAVE_DIAG => Self::SlaveDiag,
            sap::SET_PRM => Self::SetPrm,
            sap::CHK_CFG => Self::ChkCfg,
            _ => Self::Other,
        }
    }

    /// The service between these SAPs of a master and a slave, if the data is a poll or a PDU of DP-V1.
    pub(crate) fn acyclic(master: Option<u8>, slave: Option<u8>, data: &[u8]) -> Option<Self> {
        match (master?, slave?) {
            _ if !data.is_empty() && super::dpv1::Pdu::parse(data).is_none() => None,
            (sap::MS2, ..sap::MS2) => Some(Self::Ms2),
            (sap::MS1, sap::MS2) | (sap::MS1 | sap::MASTER, sap::MS1) => Some(Self::Ms1),
            _ => None,
        }
    }

    /// Whether it is MS1 or MS2.
    #[inline(always)]
    pub fn is_acyclic(self) -> bool {
        matches!(self, Self::Ms1 | Self::Ms2)
    }

    /// Whether it is a DP-V0 service between a master and a slave.
    #[inline(always)]
    pub fn addresses_dp_slave(self) -> bool {
        use Service::*;
        matches!(self, DataExchange | SlaveDiag | SetPrm | ChkCfg | GetCfg | RdInp | RdOutp | SetSlaveAdd | SetExtPrm)
    }
}

/// What a frame is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// The token.
    Token,
    /// The short acknowledge.
    Ack,
    /// Not an intact frame.
    Damaged,
    /// A UE, RR or RS reply.
    Refusal,
    /// A request.
    Request(Service),
    /// A response that is no refusal.
    Response(Service),
}

impl Kind {
    pub(crate) const COUNT: usize = 4 + 2 * Service::ALL.len();

    /// Every kind.
    pub fn all() -> impl Iterator<Item = Self> {
        let services = Service::ALL.iter().flat_map(|&service| [Self::Request(service), Self::Response(service)]);
        [Self::Token, Self::Ack, Self::Damaged, Self::Refusal].into_iter().chain(services)
    }

    /// The place in [`Kind::all`].
    #[inline(always)]
    pub(crate) const fn index(self) -> usize {
        match self {
            Self::Token => 0,
            Self::Ack => 1,
            Self::Damaged => 2,
            Self::Refusal => 3,
            Self::Request(service) => 4 + 2 * service as usize,
            Self::Response(service) => 5 + 2 * service as usize,
        }
    }

    /// The service of a request or a response.
    #[inline(always)]
    pub fn service(self) -> Option<Service> {
        match self {
            Self::Request(service) | Self::Response(service) => Some(service),
            _ => None,
        }
    }

    /// The name in JSON and in filters, without `.req` or `.res`.
    pub fn stem(self) -> &'static str {
        match self {
            Self::Token => "token",
            Self::Ack => "ack",
            Self::Damaged => "damaged",
            Self::Refusal => "refusal",
            Self::Request(service) | Self::Response(service) => service.code(),
        }
    }
}

/// The name in JSON and in filters, such as `slave_diag.res`.
impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.stem())?;
        out.write_str(match self {
            Self::Request(_) => ".req",
            Self::Response(_) => ".res",
            _ => "",
        })
    }
}

/// A set of kinds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct KindSet(u64);

const _: () = assert!(Kind::COUNT <= 64);

impl KindSet {
    #[inline(always)]
    pub(crate) fn insert(&mut self, kind: Kind) {
        self.0 |= 1 << kind.index();
    }

    #[inline(always)]
    pub(crate) fn contains(self, kind: Kind) -> bool {
        self.0 >> kind.index() & 1 != 0
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl FromIterator<Kind> for KindSet {
    fn from_iter<I: IntoIterator<Item = Kind>>(kinds: I) -> Self {
        Self(kinds.into_iter().fold(0, |set, kind| set | 1 << kind.index()))
    }
}

/// What a frame of [`Service::Other`] seems to carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Foreign {
    /// Nothing that is known.
    Unknown,
    /// A Siemens master announcing its bus parameters.
    BusParameters,
    /// Siemens PPI or S7 communication.
    S7,
    /// Acyclic DP-V1 traffic.
    DpV1,
}
