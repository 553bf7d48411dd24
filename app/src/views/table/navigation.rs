//! The wheel, the scrollbar and the keys of the table.

use egui::{Event, Key, Modifiers, MouseWheelUnit, Rect, Role, Sense, Ui, WidgetInfo};

use crate::document::{Gesture, Viewport};
use crate::theme::ROW_HEIGHT;

const ROWS_A_NOTCH: f32 = 3.0;
const SHORTEST_THUMB: f32 = 28.0;

/// The raw events, since egui's smoothed scrolling gives no whole number of rows for a notch.
pub(super) fn wheel(ui: &Ui, area: Rect, viewport: &mut Viewport) {
    if !ui.rect_contains_pointer(area) {
        return;
    }
    for event in ui.input(|input| input.events.clone()) {
        if let Event::MouseWheel { unit, delta, modifiers, .. } = event
            && modifiers.is_none()
        {
            let rows = match unit {
                MouseWheelUnit::Point => 1.0 / ROW_HEIGHT,
                MouseWheelUnit::Line => ROWS_A_NOTCH,
                MouseWheelUnit::Page => viewport.page() as f32,
            };
            viewport.scroll_by(-delta.y * rows);
        }
    }
}

/// The row that the keys move the selection to, how, and whether they ask for the end.
pub(super) fn keys(ui: &Ui, selected: Option<u64>, total: u64, viewport: &Viewport) -> Option<(u64, Gesture, bool)> {
    let last = total.checked_sub(1)?;
    let page = viewport.page() as i64;
    let steps = [
        (Key::ArrowUp, -1),
        (Key::ArrowDown, 1),
        (Key::PageUp, -page),
        (Key::PageDown, page),
        (Key::Home, i64::MIN),
        (Key::End, i64::MAX),
    ];
    let gesture = if ui.input(|input| input.modifiers.shift) { Gesture::Extend } else { Gesture::Only };
    let mut target: Option<(u64, Gesture, bool)> = None;
    for (key, step) in steps {
        let presses = ui.input_mut(|input| {
            input.count_and_consume_key(Modifiers::NONE, key) + input.count_and_consume_key(Modifiers::COMMAND, key)
        });
        for _ in 0..presses {
            let row = match target.map(|(row, ..)| row).or(selected) {
                None if matches!(key, Key::ArrowUp | Key::ArrowDown) => viewport.rows().start,
                from => from.unwrap_or(viewport.rows().start).saturating_add_signed(step).min(last),
            };
            target = Some((row, gesture, key == Key::End));
        }
    }
    target
}

pub(super) fn scrollbar(ui: &Ui, track: Rect, viewport: &mut Viewport, label: &str) {
    let response = ui.interact(track, ui.scope_id().with("scrollbar"), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::ScrollBar, true, label));
    let length = (track.height() * viewport.coverage()).max(SHORTEST_THUMB).min(track.height());
    let travel = track.height() - length;
    let thumb_top = |viewport: &Viewport| track.top() + travel * viewport.position() as f32;
    let grip_id = response.id.with("grip");
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| travel > 0.0) {
        let (pressed, moved) = ui.input(|input| (input.pointer.any_pressed(), input.pointer.delta().y != 0.0));
        let on_thumb = Some(pointer.y - thumb_top(viewport)).filter(|grip| (0.0..=length).contains(grip));
        if pressed {
            ui.data_mut(|data| data.insert_temp(grip_id, on_thumb.unwrap_or(length / 2.0)));
        }
        // Merely taking hold of the thumb must not move the rows: a pixel can be a million of them.
        if if pressed { on_thumb.is_none() } else { moved } {
            let grip: f32 = ui.data(|data| data.get_temp(grip_id)).unwrap_or(0.0);
            viewport.set_position(f64::from((pointer.y - grip - track.top()) / travel));
        }
    }
    if travel > 0.0 {
        let thumb =
            Rect::from_x_y_ranges(track.x_range().shrink(2.0), thumb_top(viewport)..=thumb_top(viewport) + length);
        let strength = if response.hovered() || response.dragged() { 0.9 } else { 0.5 };
        ui.painter().rect_filled(track, 3.0, ui.visuals().faint_bg_color);
        ui.painter().rect_filled(thumb, 3.0, ui.visuals().weak_text_color().gamma_multiply(strength));
    }
}
