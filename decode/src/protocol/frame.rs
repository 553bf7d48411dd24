//! A frame with its place in the recording and in the conversation.

use std::fmt;

use super::dp::sap;
use super::fdl::{BROADCAST, Control, Damage, Format, Message, Telegram};
use super::{Foreign, Kind, Service};
use crate::device::Slave;
use crate::record::{Flags, Record};
use crate::time::CHARACTER_BITS;

/// The number of a frame in its recording, from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FrameNo(pub u64);

impl fmt::Display for FrameNo {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

/// The request that a reply answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Asked {
    pub(super) no: FrameNo,
    /// [`u64::MAX`] if damage has hidden when the request was last sent.
    pub(super) end_bits: u64,
    pub(super) service: Service,
    pub(super) sa: u8,
    pub(super) da: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Attempt {
    First,
    Retry,
    RetryOfDamaged,
    /// A damaged frame that reads as a repeat of the request before it.
    DamagedRetry,
    /// First contact again, with no reply since the last.
    StillSilent,
    AfterDropOut,
}

/// How a frame's cyclic data compares with the last of its slave and direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DataChange {
    /// It has none, or nobody has compared it.
    Unknown,
    Same,
    New,
}

/// A decoded frame. Making one allocates nothing; [`crate::fields::dissect`] goes deeper.
#[derive(Clone, Copy, Debug)]
pub struct Frame<'a> {
    pub(super) no: FrameNo,
    pub(super) time_bits: u64,
    pub(super) record: Record<'a>,
    pub(super) telegram: Result<Telegram<'a>, Damage>,
    pub(super) kind: Kind,
    pub(super) attempt: Attempt,
    pub(super) first_diagnosis: bool,
    pub(crate) change: DataChange,
    pub(super) asked: Option<Asked>,
    pub(crate) slave: Option<&'a Slave>,
}

impl<'a> Frame<'a> {
    /// A copy for a call that is seldom made. Lending the frame itself would make a pass build each one in memory.
    #[inline(always)]
    pub(crate) fn aside(&self) -> Self {
        *self
    }

    /// Its number in the recording.
    #[inline(always)]
    pub fn no(&self) -> FrameNo {
        self.no
    }

    /// Bit times from the first frame's start to this one's.
    #[inline(always)]
    pub fn time_bits(&self) -> u64 {
        self.time_bits
    }

    /// Bit times that it takes on the wire.
    #[inline(always)]
    pub fn duration_bits(&self) -> u64 {
        self.record.bytes.len() as u64 * CHARACTER_BITS
    }

    /// Bit times from the first frame's start to this one's end.
    #[inline(always)]
    pub fn end_bits(&self) -> u64 {
        self.time_bits.saturating_add(self.duration_bits())
    }

    /// The record that it came from. The first frame's gap is zero.
    #[inline(always)]
    pub fn record(&self) -> Record<'a> {
        self.record
    }

    /// Its bytes.
    #[inline(always)]
    pub fn bytes(&self) -> &'a [u8] {
        self.record.bytes
    }

    /// What the capturing side noted.
    #[inline(always)]
    pub fn flags(&self) -> Flags {
        self.record.flags
    }

    /// What it is.
    #[inline(always)]
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The format that its first byte announces, even if it is damaged.
    #[inline(always)]
    pub fn format(&self) -> Option<Format> {
        self.record.bytes.first().copied().and_then(Format::starting_with)
    }

    /// Its content, or what is wrong with it.
    #[inline(always)]
    pub fn telegram(&self) -> Result<Telegram<'a>, Damage> {
        self.telegram
    }

    /// What is wrong with it.
    #[inline(always)]
    pub fn damage(&self) -> Option<Damage> {
        self.telegram.err()
    }

    /// Its content, if it is an intact request or response.
    #[inline(always)]
    pub fn message(&self) -> Option<Message<'a>> {
        match self.telegram {
            Ok(Telegram::Message(message)) => Some(message),
            _ => None,
        }
    }

    /// Source and destination. An acknowledge takes them from its request; those of a damaged frame are unknown.
    #[inline(always)]
    pub fn addresses(&self) -> Option<(u8, u8)> {
        match self.telegram.ok()? {
            Telegram::Message(Message { sa, da, .. }) | Telegram::Token { sa, da } => Some((sa, da)),
            Telegram::Ack => self.asked.map(|asked| (asked.da, asked.sa)),
        }
    }

    /// The source address.
    #[inline(always)]
    pub fn sa(&self) -> Option<u8> {
        self.addresses().map(|(sa, _)| sa)
    }

    /// The destination address.
    #[inline(always)]
    pub fn da(&self) -> Option<u8> {
        self.addresses().map(|(_, da)| da)
    }

    /// The source SAP.
    #[inline(always)]
    pub fn ssap(&self) -> Option<u8> {
        self.message()?.ssap
    }

    /// The destination SAP.
    #[inline(always)]
    pub fn dsap(&self) -> Option<u8> {
        self.message()?.dsap
    }

    /// The frame control byte.
    #[inline(always)]
    pub fn control(&self) -> Option<Control> {
        self.message().map(|message| message.control)
    }

    /// The bytes after the SAPs.
    #[inline(always)]
    pub fn data(&self) -> &'a [u8] {
        self.message().map_or(&[], |message| message.data)
    }

    /// Whether it repeats the request before it. A damaged frame does if its header still shows that.
    #[inline(always)]
    pub fn is_retry(&self) -> bool {
        matches!(self.attempt, Attempt::Retry | Attempt::RetryOfDamaged | Attempt::DamagedRetry)
    }

    /// Whether it tries first contact again with a station that has not answered the last such try.
    #[inline(always)]
    pub fn is_still_silent(&self) -> bool {
        self.attempt == Attempt::StillSilent
    }

    /// Whether it is the first contact by which a master gives up on a slave that was exchanging data. That
    /// shows a drop-out even where noise hid the attempts that failed.
    #[inline(always)]
    pub fn shows_drop_out(&self) -> bool {
        self.attempt == Attempt::AfterDropOut
    }

    /// Whether a [`super::ChangeTracker`] has found its cyclic data to be new.
    #[inline(always)]
    pub fn is_changed(&self) -> bool {
        self.change == DataChange::New
    }

    /// Whether a [`super::ChangeTracker`] has found its cyclic data to be as in the last such frame.
    #[inline(always)]
    pub(crate) fn is_unchanged(&self) -> bool {
        self.change == DataChange::Same
    }

    /// What a [`crate::device::SlaveTracker`] knows of the slave that it goes to or comes from.
    #[inline(always)]
    pub fn slave(&self) -> Option<&'a Slave> {
        self.slave
    }

    /// Whether the request that it repeats was intact, and so has been counted already.
    #[inline(always)]
    pub(crate) fn repeats_intact(&self) -> bool {
        self.attempt == Attempt::Retry
    }

    /// Whether it repeats an intact request, even if it is damaged itself.
    pub(crate) fn repeats_earlier(&self) -> bool {
        matches!(self.attempt, Attempt::Retry | Attempt::DamagedRetry)
    }

    /// Whether it is a slave's first diagnosis, with no parameters, configuration or outputs before it. The faults in such a
    /// diagnosis are left from a start-up that the recording does not hold.
    #[inline(always)]
    pub fn is_first_diagnosis(&self) -> bool {
        self.first_diagnosis
    }

    /// The request that it answers.
    #[inline(always)]
    pub fn request(&self) -> Option<FrameNo> {
        self.asked.map(|asked| asked.no)
    }

    /// Its service; for an acknowledge or a refusal, that of the request.
    #[inline(always)]
    pub fn service(&self) -> Option<Service> {
        self.kind.service().or(self.asked.map(|asked| asked.service))
    }

    /// Bit times from the end of its request to its own start, unless the times are estimates or overlap.
    #[inline(always)]
    pub fn reply_bits(&self) -> Option<u64> {
        self.time_bits.checked_sub(self.asked?.end_bits).filter(|_| !self.flags().has(Flags::ESTIMATED_TIME))
    }

    /// Whether it is an SD2 frame without data, which the standard forbids and masters accept.
    #[inline(always)]
    pub fn is_empty_sd2(&self) -> bool {
        self.record.bytes.len() == 9 && matches!(self.record.bytes, [0x68, 3, ..]) && self.telegram.is_ok()
    }

    /// What it seems to carry, if it is valid FDL but not DP-V0.
    pub fn foreign(&self) -> Option<Foreign> {
        let service = self.kind.service()?;
        let message = self.message().filter(|_| service == Service::Other || service.is_acyclic())?;
        let acyclic = |number| matches!(number, Some(sap::MS2 | sap::MS1));
        Some(match message {
            Message { da: BROADCAST, dsap: Some(sap::GLOBAL), .. } => Foreign::BusParameters,
            Message { dsap: None, data: [S7_PROTOCOL_ID, ..], .. } => Foreign::S7,
            Message { dsap, ssap, .. } if acyclic(dsap) || acyclic(ssap) => Foreign::DpV1,
            _ => Foreign::Unknown,
        })
    }
}

/// The first byte of every S7 message.
pub(super) const S7_PROTOCOL_ID: u8 = 0x32;
