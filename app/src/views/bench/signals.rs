//! The signals that fill a slave's inputs or outputs.

use pbscope_decode::text::Text;
use pbscope_sim::draft::{NumberType, Shape, Signal, format_time};

use super::form::Form;

/// `room` is the number of bytes that they may take.
pub(super) fn list(form: &mut Form<'_, '_>, signals: &mut Vec<Signal>, room: usize) {
    let mut offset = 0;
    let place = |scene: &super::Scene<'_>, signal: &Signal| {
        offset += signal.size();
        scene.words.say(&Text::new("bench-from-byte").with("offset", offset - signal.size()))
    };
    form.list(signals, place, |form, signal| {
        form.choice(
            "bench-type",
            &mut signal.number,
            NumberType::ALL.iter().map(|&(number, name)| (number, name.to_owned())),
        );
        course(form, signal);
    });
    let free = room.saturating_sub(signals.iter().map(Signal::size).sum());
    if free == 0 {
        form.note(form.scene.get("bench-no-room"));
    } else if form.ui.button(form.scene.get("bench-add-signal")).clicked() {
        let mut signal = Signal::new(Shape::Sine);
        signal.number = if free == 1 { NumberType::U8 } else { NumberType::U16 };
        signals.push(signal);
    }
}

/// How it runs, whatever it is stored as.
pub(super) fn course(form: &mut Form<'_, '_>, signal: &mut Signal) {
    let words = form.scene.words;
    form.choice("bench-shape", &mut signal.signal, Shape::ALL.iter().map(|&shape| (shape, words.say(&shape.label()))));
    match signal.signal {
        Shape::Echo => {}
        Shape::Constant => form.typed("bench-value", &mut signal.max, ""),
        shape => {
            form.typed("bench-min", &mut signal.min, "");
            form.typed("bench-max", &mut signal.max, "");
            if shape != Shape::Noise {
                form.typed("bench-period", &mut signal.period, &format_time(Signal::USUAL_PERIOD));
            }
        }
    }
}
