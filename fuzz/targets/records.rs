//! Any bytes as a `.bin`, and as the stream of a serial adapter.
#![no_main]

use pbscope_decode::files::Description;
use pbscope_decode::protocol::fdl::Framer;
use pbscope_decode::time::Baud;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    pbscope_fuzz::analyse(input, &Description::new(Baud::new(9_600)), Default::default());
    let (mut framer, mut framed) = (Framer::default(), 0);
    for (at, batch) in input.chunks(37).enumerate() {
        framer.push(batch, at % 11 == 10);
        while let Some(piece) = framer.next_piece(at == (input.len() - 1) / 37) {
            framed += piece.bytes.len();
        }
    }
    assert_eq!(framed, input.len(), "no byte is lost or doubled");
});
