//! Tells a damaged reply from a damaged frame of the master, which has given up waiting for that reply.

use super::cycles::Request;
use crate::protocol::Service;
use crate::protocol::fdl::{Format, Remains};

/// Where a damaged frame stood.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::analysis) enum Place {
    ReplyOf(u8),
    /// After a poll of an address at which nobody is known, in this master's turn.
    AfterPoll(u8, u8),
    TurnOf(u8),
    #[default]
    Unknown,
}

/// Whether the damaged frame after this request is the reply to it. `is_late` says that it began after the slot time.
pub(super) fn is_reply(request: &Request, bytes: &[u8], remains: &Remains, is_late: bool) -> bool {
    let is_from_master = remains.sa == Some(request.master);
    let is_to_master = remains.da == Some(request.master);
    let is_request = remains.control.map(|control| control.is_request());
    if remains.format == Some(Format::Token) {
        return false;
    }
    if remains.is_whole && remains.format != Some(Format::Ack) {
        // A flipped bit spoils only one of the three signs. A collision can spoil more, so the time counts too.
        let signs_of_a_reply = [!is_from_master, is_to_master, is_request == Some(false)];
        let needed = if is_late { 3 } else { 2 };
        return signs_of_a_reply.iter().filter(|&&sign| sign).count() >= needed;
    }
    // Where two frames overlap, the start of the earlier one is often left.
    if is_to_master && remains.sa == Some(request.address) {
        return true;
    }
    if is_from_master && (!is_to_master || is_request == Some(true)) {
        return false;
    }
    !is_late && !starts_as_no_reply(request.service, bytes)
}

/// Whether no reply to this service starts with these bytes, though the master's next request may.
fn starts_as_no_reply(service: Option<Service>, bytes: &[u8]) -> bool {
    match service {
        Some(Service::FdlStatus) => matches!(bytes, [0x68, _, ..]),
        // A diagnosis is longer than the request for one.
        Some(Service::SlaveDiag) => matches!(bytes, [0x68, 5, ..]),
        _ => false,
    }
}
