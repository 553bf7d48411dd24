//! What every station on the simulated wire can do. All times are in bit times.

use pbscope_decode::protocol::fdl::Telegram;

use crate::master::Master;
use crate::slave::Slave;
use crate::status::StationStatus;
use crate::trace::Trace;

#[derive(Debug)]
pub(crate) enum Node {
    Master(Box<Master>),
    Slave(Box<Slave>),
}

impl Node {
    /// When it acts next, if nothing is heard before.
    pub(crate) fn due(&self) -> Option<u64> {
        match self {
            Self::Master(master) => Some(master.due()),
            Self::Slave(slave) => slave.due(),
        }
    }

    /// Acts at its due time, and returns the frame that it starts to send.
    pub(crate) fn act(&mut self, now: u64, trace: &mut Trace) -> Option<Vec<u8>> {
        match self {
            Self::Master(master) => master.act(now, trace),
            Self::Slave(slave) => slave.take_reply(),
        }
    }

    /// Another station's frame has ended. `None` is one with a parity error.
    pub(crate) fn hear(&mut self, frame: Option<&Telegram<'_>>, now: u64, trace: &mut Trace) {
        match self {
            Self::Master(master) => master.hear(frame, now, trace),
            Self::Slave(slave) => slave.hear(frame, now, trace),
        }
    }

    /// Starts afresh, as after power-on.
    pub(crate) fn restart(&mut self, now: u64) {
        match self {
            Self::Master(master) => master.restart(now),
            Self::Slave(slave) => slave.restart(now),
        }
    }

    pub(crate) fn status(&mut self, now: u64, trace: &mut Trace) -> StationStatus {
        match self {
            Self::Master(master) => master.status(now),
            Self::Slave(slave) => slave.status(now, trace),
        }
    }
}
