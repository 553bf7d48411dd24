//! Frames as a protocol 1.0 client can take them.

use pbscope_decode::record::{Flags, records};
use pbscope_decode::time::Baud;

use crate::bus::recount;

/// The same records without their flags, and with gaps in the one rate that the client was told.
pub(super) fn plain_records(encoded: &[u8], counted_in: Option<Baud>, told: Option<Baud>) -> Vec<u8> {
    let mut plain = Vec::with_capacity(encoded.len());
    for mut record in records(encoded) {
        if counted_in != told {
            record.gap_bits = recount(record.gap_bits, counted_in, told);
        }
        record.with_flags(Flags::NONE).encode(&mut plain);
    }
    plain
}
