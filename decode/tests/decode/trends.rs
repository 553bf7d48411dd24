use pbscope_decode::analysis::{Encoding, Quantity, Signal, Timeline, Trend};
use pbscope_decode::protocol::FrameNo;
use pbscope_decode::record::Record;
use pbscope_decode::time::Timebase;

use crate::support::{bytes, decode, finished, store_of};

/// 30,000 exchanges of 165 bit times, one every 330. The 20,001st comes 10,000 late and has a damaged reply.
fn exchanges() -> Vec<u8> {
    let mut out = Vec::new();
    for at in 0..30_000u32 {
        let (late, request) = (at == 20_000, if at % 2 == 0 { "=08 02 7D" } else { "=08 02 5D" });
        Record::new(if late { 10_230 } else { 230 }, &bytes(request)).encode(&mut out);
        Record::new(100, &bytes(if late { "68 03 03 68 02 08 08 00 16" } else { "68 03 03 68 02 08 08 12 16" }))
            .encode(&mut out);
    }
    out
}

#[test]
fn the_timeline_has_the_load_and_points_at_the_trouble() {
    let store = store_of(&exchanges());
    let whole = Timeline::start(&store, Timebase::default(), 0..=u64::MAX, || {});
    let slices = finished(&store, || whole.slices(50));
    assert!((25..=50).contains(&slices.len()) && (slices[0].load - 0.5).abs() < 0.002, "{:?}", slices[0]);
    let troubled: Vec<_> = slices.iter().filter(|slice| slice.damaged > 0).collect();
    assert!(
        matches!(troubled[..], [only] if only.first_trouble == Some(FrameNo(40_002)) && only.ticks.contains(&6_610_100))
    );

    let pause = Timeline::start(&store, Timebase::default(), 6_600_000..=6_610_065, || {});
    let loads: Vec<_> = finished(&store, || pause.slices(2000)).iter().map(|slice| slice.load).collect();
    assert_eq!((loads[0], loads[loads.len() - 2]), (0.0, 1.0), "the pause, then the request");
}

#[test]
fn a_trend_keeps_its_one_peak_and_the_histogram_sets_it_apart() {
    let store = store_of(&exchanges());
    let trend = Trend::start(&store, Quantity::Cycle(8), Timebase::default(), 0..=u64::MAX, || {});
    let samples = finished(&store, || trend.samples());
    let peaks: Vec<_> =
        samples.iter().filter(|sample| sample.value != 330.0).map(|sample| (sample.frame, sample.value)).collect();
    assert!(samples.len() <= 4096);
    assert_eq!(peaks, [(FrameNo(40_001), 10_330.0)]);
    let histogram = trend.histogram(40);
    assert_eq!(
        (histogram.bars.len(), histogram.bars[0].ticks.clone(), histogram.bars[0].count, histogram.longer),
        (1, 330..=330, 29_998, 1)
    );
}

#[test]
fn a_process_value_is_read_by_its_type() {
    let frames = decode(&["=08 02 7D FF FE", "=02 08 08 04 41 48 00 00"]);
    let read = |output, offset, encoding, little_endian| {
        let mut signal = Signal::byte(8, output, offset);
        (signal.encoding, signal.little_endian) = (encoding, little_endian);
        frames.iter().find_map(|frame| signal.read(frame))
    };
    assert_eq!(
        (read(false, 0, Encoding::Bit(2), false), read(false, 0, Encoding::Bit(1), false)),
        (Some(1.0), Some(0.0))
    );
    assert_eq!((read(true, 0, Encoding::I16, false), read(true, 0, Encoding::U16, true)), (Some(-2.0), Some(65_279.0)));
    assert_eq!((read(false, 1, Encoding::F32, false), read(false, 2, Encoding::F32, false)), (Some(12.5), None));
}
