//! What every station on the simulated wire can do. All times are in bit times.

use pbscope_decode::protocol::fdl::Telegram;
use pbscope_decode::time::CHARACTER_BITS;

pub(crate) trait Node: Send {
    /// When it acts next, if nothing is heard before.
    fn due(&self) -> Option<u64>;

    /// Acts at its due time, and returns the frame that it starts to send.
    fn act(&mut self, now: u64) -> Option<Vec<u8>>;

    /// Another station's frame has ended. `None` is one with a parity error.
    fn hear(&mut self, frame: Option<&Telegram<'_>>, now: u64);

    /// Starts afresh, as after power-on.
    fn restart(&mut self, now: u64);

    /// Takes the extended diagnosis that the device has from now on.
    fn set_diagnosis(&mut self, _blocks: Vec<u8>) {}
}

/// When a frame ends that starts now.
pub(crate) fn end_of(frame: &[u8], now: u64) -> u64 {
    now + frame.len() as u64 * CHARACTER_BITS
}
