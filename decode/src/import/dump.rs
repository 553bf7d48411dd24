//! Binary files without a header: the bytes of a serial port, and records.

use std::io::BufRead;

use super::sink::{Sink, Stamp};
use super::{Input, Options, Problem};
use crate::protocol::fdl::Framer;
use crate::record::Flags;
use crate::store::RecordReader;
use crate::time::Timebase;

pub(super) fn read_bytes(input: &Input<'_>, options: &Options, sink: &mut Sink) -> Result<(), Problem> {
    let (mut reader, mut framer) = (input.open()?, Framer::default());
    loop {
        let count = reader.fill_buf().inspect(|bytes| framer.push(bytes, false))?.len();
        reader.consume(count);
        while let Some(piece) = framer.next_piece(count == 0) {
            sink.push(Stamp { ns: None, baud: options.baud }, Flags::NONE, piece.bytes)?;
        }
        if count == 0 {
            return Ok(());
        }
    }
}

pub(super) fn read_records(input: &Input<'_>, options: &Options, sink: &mut Sink) -> Result<(), Problem> {
    sink.writer.description_mut().timebase = Timebase::new(options.baud);
    let mut reader = RecordReader::new(input.open()?);
    while let Some(chunk) = reader.read_chunk(|_| {})? {
        sink.writer.append(chunk)?;
    }
    Ok(())
}
