//! The rows of labelled fields in which a part's properties are changed.

use std::ops::RangeInclusive;
use std::time::Duration;

use egui::PopupCloseBehavior;
use egui::containers::menu::{MenuButton, MenuConfig};
use egui::emath::Numeric;
use egui::{
    Align, CollapsingHeader, ComboBox, DragValue, Label, Layout, Response, Role, TextEdit, Ui, WidgetInfo, vec2,
};
use pbscope_sim::draft::{format_time, parse_time};

use super::Scene;

const OPTIONS_WITHOUT_SEARCH: usize = 15;
const LABEL_WIDTH: f32 = 132.0;

/// A value that is typed as text.
pub(super) trait Typed: Sized {
    fn write(&self) -> String;
    fn read(text: &str) -> Option<Self>;
}

macro_rules! whole_numbers {
    ($($type:ty),*) => {$(
        impl Typed for $type {
            fn write(&self) -> String {
                self.to_string()
            }

            fn read(text: &str) -> Option<Self> {
                text.replace(char::is_whitespace, "").parse().ok()
            }
        }
    )*};
}
whole_numbers!(u8, u16, u32, u64);

impl Typed for f64 {
    fn write(&self) -> String {
        self.to_string()
    }

    fn read(text: &str) -> Option<Self> {
        text.replace(',', ".").parse().ok().filter(|number: &Self| number.is_finite())
    }
}

/// A number alone is in milliseconds.
impl Typed for Duration {
    fn write(&self) -> String {
        format_time(*self)
    }

    fn read(text: &str) -> Option<Self> {
        parse_time(text).or_else(|_| parse_time(&format!("{text}ms"))).ok()
    }
}

/// In hex, with or without blanks, commas and `0x`.
impl Typed for Vec<u8> {
    fn write(&self) -> String {
        self.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
    }

    fn read(text: &str) -> Option<Self> {
        let digits = text.to_lowercase().replace("0x", " ");
        let words = digits.split([' ', ',', '\t']).map(str::as_bytes);
        let pairs = words.flat_map(|word| word.rchunks(2).rev()).map(|pair| str::from_utf8(pair).ok());
        pairs.map(|pair| u8::from_str_radix(pair.filter(|pair| !pair.starts_with('+'))?, 16).ok()).collect()
    }
}

/// An ident number, which is always in hex.
#[derive(Clone, Copy)]
struct Ident(u16);

impl Typed for Ident {
    fn write(&self) -> String {
        format!("0x{:04X}", self.0)
    }

    fn read(text: &str) -> Option<Self> {
        u16::from_str_radix(text.to_lowercase().trim_start_matches("0x"), 16).ok().map(Self)
    }
}

/// An empty field is `None`.
impl<T: Typed> Typed for Option<T> {
    fn write(&self) -> String {
        self.as_ref().map(T::write).unwrap_or_default()
    }

    fn read(text: &str) -> Option<Self> {
        if text.is_empty() { Some(None) } else { T::read(text).map(Some) }
    }
}

/// A field whose value changes when the user leaves it. Text that cannot be read is red, and is then dropped.
pub(super) fn typed<T: Typed>(ui: &mut Ui, name: &str, value: &mut T, hint: &str, width: f32) -> Response {
    let id = ui.scope_id().with(name);
    let mut text = ui.data(|data| data.get_temp::<String>(id)).unwrap_or_else(|| value.write());
    let colour = T::read(text.trim()).is_none().then(|| ui.visuals().error_fg_color);
    let field =
        ui.add(TextEdit::singleline(&mut text).id(id).hint_text(hint).text_color_opt(colour).desired_width(width));
    ui.ctx().accesskit_node_builder(id, |node| node.set_label(name));
    if field.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, text));
    } else if ui.data_mut(|data| data.remove_temp::<String>(id)).is_some()
        && field.lost_focus()
        && let Some(new) = T::read(text.trim())
    {
        *value = new;
    }
    field
}

fn number<T: Numeric>(ui: &mut Ui, name: &str, value: &mut T, range: RangeInclusive<T>) {
    let field = DragValue::new(value).range(range).clamp_existing_to_range(false).update_while_editing(false);
    let field = ui.add(field.speed(0.2));
    ui.ctx().accesskit_node_builder(field.id, |node| node.set_label(name));
}

pub(super) fn choice<T: PartialEq>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    options: impl IntoIterator<Item = (T, String)>,
    width: f32,
) -> Response {
    let options: Vec<_> = options.into_iter().collect();
    let shown = options.iter().find(|(option, _)| option == value).map(|(_, label)| label.clone()).unwrap_or_default();
    let list = ComboBox::from_id_salt(name).selected_text(shown).width(width).height(320.0).truncate();
    let response = ui.allocate_ui(vec2(width, 20.0), |ui| {
        list.show_ui(ui, |ui| {
            options.into_iter().for_each(|(option, label)| _ = ui.selectable_value(value, option, label))
        })
        .response
    });
    response.inner.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, name));
    response.inner
}

pub(super) struct Form<'a, 's> {
    pub(super) ui: &'a mut Ui,
    pub(super) scene: &'a mut Scene<'s>,
}

impl<'s> Form<'_, 's> {
    /// `field` gets the label's text, and the width that is left.
    pub(super) fn row<R>(&mut self, id: &str, field: impl FnOnce(&mut Ui, &str, f32) -> R) -> R {
        let name = self.scene.get(id);
        let row = self.ui.horizontal(|ui| {
            ui.allocate_ui_with_layout(vec2(LABEL_WIDTH, 20.0), Layout::left_to_right(Align::Center), |ui| {
                ui.set_min_width(LABEL_WIDTH);
                ui.add(Label::new(&name).truncate());
            });
            let width = (ui.available_width() - 4.0).max(40.0);
            field(ui, &name, width)
        });
        row.inner
    }

    /// `hint` says what an empty field means.
    pub(super) fn typed<T: Typed>(&mut self, id: &str, value: &mut T, hint: &str) {
        self.row(id, |ui, name, width| typed(ui, name, value, hint, width));
    }

    pub(super) fn ident(&mut self, id: &str, value: &mut Option<u16>, hint: &str) {
        let mut ident = value.map(Ident);
        self.typed(id, &mut ident, hint);
        *value = ident.map(|ident| ident.0);
    }

    pub(super) fn text(&mut self, id: &str, value: &mut String) {
        self.row(id, |ui, name, width| {
            let field = ui.add(TextEdit::singleline(value).desired_width(width).char_limit(200));
            ui.ctx().accesskit_node_builder(field.id, |node| node.set_label(name));
        });
    }

    pub(super) fn number<T: Numeric>(&mut self, id: &str, value: &mut T, range: RangeInclusive<T>) {
        self.row(id, |ui, name, _| number(ui, name, value, range));
    }

    pub(super) fn place(&mut self, slot: &mut u8, index: &mut u8, last_index: u8) {
        let names = ["bench-slot", "bench-index"].map(|id| self.scene.get(id));
        self.row("bench-place", |ui, _, _| {
            number(ui, &names[0], slot, 0..=254);
            number(ui, &names[1], index, 0..=last_index);
        });
    }

    pub(super) fn choice<T: PartialEq>(
        &mut self,
        id: &str,
        value: &mut T,
        options: impl IntoIterator<Item = (T, String)>,
    ) {
        self.row(id, |ui, name, width| choice(ui, name, value, options, width));
    }

    pub(super) fn switch(&mut self, id: &str, value: &mut bool) {
        self.ui.checkbox(value, self.scene.get(id));
    }

    /// A switch for each bit.
    pub(super) fn groups(&mut self, groups: &mut u8) {
        self.row("bench-groups", |ui, _, _| {
            (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (1.0, 4.0);
            for bit in 0..8 {
                *groups ^=
                    u8::from(ui.selectable_label(*groups >> bit & 1 != 0, (bit + 1).to_string()).clicked()) << bit;
            }
        });
    }

    pub(super) fn note(&mut self, text: String) {
        self.ui.add(Label::new(egui::RichText::new(text).weak()).wrap());
    }

    pub(super) fn heading(&mut self, id: &str) {
        self.ui.add_space(6.0);
        self.ui.strong(self.scene.get(id));
    }

    pub(super) fn within(&mut self, salt: impl egui::AsIdSalt, content: impl FnOnce(&mut Form<'_, 's>)) {
        self.ui.push_id(salt, |ui| content(&mut Form { ui, scene: self.scene }));
    }

    /// A part that folds away, with the number of things in it.
    pub(super) fn section(&mut self, id: &str, count: usize, content: impl FnOnce(&mut Form<'_, 's>)) {
        let title = if count > 0 { format!("{} ({count})", self.scene.get(id)) } else { self.scene.get(id) };
        CollapsingHeader::new(title)
            .id_salt(id)
            .show_unindented(self.ui, |ui| content(&mut Form { ui, scene: self.scene }));
    }

    /// A frame around the fields of one entry of a list. Returns whether the user wants to keep it.
    pub(super) fn entry(&mut self, at: usize, title: &str, content: impl FnOnce(&mut Form<'_, 's>)) -> bool {
        let mut is_kept = true;
        self.within(at, |Form { ui, scene }| {
            egui::Frame::group(ui.style()).inner_margin(4).show(ui, |ui| {
                ui.allocate_ui_with_layout(
                    vec2(ui.available_width(), 20.0),
                    Layout::right_to_left(Align::Center),
                    |ui| {
                        is_kept = !scene.symbol_button(ui, "✖", "bench-remove").clicked();
                        ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(title).truncate()));
                    },
                );
                content(&mut Form { ui, scene });
            });
        });
        is_kept
    }

    /// Each entry in its frame.
    pub(super) fn list<T>(
        &mut self,
        entries: &mut Vec<T>,
        mut title: impl FnMut(&Scene<'_>, &T) -> String,
        mut content: impl FnMut(&mut Form<'_, 's>, &mut T),
    ) {
        let mut places = 0..;
        entries.retain_mut(|entry| {
            self.entry(places.next().unwrap_or(0), &title(self.scene, entry), |form| content(form, entry))
        });
    }

    /// A button that offers these things to add.
    pub(super) fn offer<T>(&mut self, id: &str, options: impl IntoIterator<Item = (T, String)>) -> Option<T> {
        let config = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        let (_, menu) = MenuButton::new(self.scene.get(id)).config(config).ui(self.ui, |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            let (mut options, key) = (Vec::from_iter(options), ui.scope_id().with("search"));
            if options.len() > OPTIONS_WITHOUT_SEARCH {
                let (mut wanted, name) =
                    (ui.data(|data| data.get_temp::<String>(key)).unwrap_or_default(), self.scene.get("bench-search"));
                let field = ui.add(TextEdit::singleline(&mut wanted).hint_text(&name));
                ui.ctx().accesskit_node_builder(field.id, |node| node.set_label(name));
                options.retain(|(_, label)| label.to_lowercase().contains(&wanted.to_lowercase()));
                ui.data_mut(|data| data.insert_temp(key, wanted));
            }
            let list = egui::ScrollArea::vertical().max_height(360.0).show(ui, |ui| {
                options
                    .into_iter()
                    .fold(None, |chosen, (option, label)| ui.button(label).clicked().then_some(option).or(chosen))
            });
            list.inner.inspect(|_| ui.close())
        });
        menu?.inner
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_and_times_are_read_as_people_type_them() {
        for text in ["0A 1b 02", "0x0A,0x1B,0x02", "0A1B02", "a 1B 2"] {
            assert_eq!(Vec::read(text), Some(vec![0x0A, 0x1B, 0x02]), "{text}");
        }
        assert_eq!([Vec::read("1G"), Vec::read("č"), Vec::read("+1")], [None, None, None]);
        assert_eq!(["1,5 s", "1500", "1500ms"].map(Duration::read), [Some(Duration::from_millis(1500)); 3]);
    }
}
