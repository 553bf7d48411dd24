//! The dialogs that hold the window until they are answered.

mod access;
mod chooser;
mod connection;
mod export;
mod filter;
mod filter_choice;
mod library;
mod origin;
mod prompt;
mod question;
mod reference;
mod settings;

use egui::{Align, Context, Id, Layout, Modal, Ui};

pub(crate) use access::AccessForm;
pub(crate) use chooser::{Chooser, Purpose};
pub(crate) use connection::ConnectionForm;
pub(crate) use export::ExportForm;
pub(crate) use filter::FilterForm;
pub(crate) use filter_choice::FilterChoice;
pub(crate) use library::LibraryForm;
pub(crate) use origin::OriginForm;
pub(crate) use prompt::{Prompt, Subject};
pub(crate) use question::Question;
pub(crate) use reference::Reference;
pub(crate) use settings::SettingsForm;

use crate::views::Scene;

/// Each can stand on top of those before it.
#[derive(Default)]
pub(crate) struct Dialogs {
    pub(crate) connection: Option<ConnectionForm>,
    pub(crate) access: Option<AccessForm>,
    pub(crate) settings: Option<SettingsForm>,
    pub(crate) filter: Option<FilterForm>,
    pub(crate) export: Option<ExportForm>,
    pub(crate) origin: Option<OriginForm>,
    pub(crate) library: Option<LibraryForm>,
    pub(crate) reference: Option<Reference>,
    pub(crate) prompt: Option<Prompt>,
    pub(crate) chooser: Option<Chooser>,
    pub(crate) question: Option<Question>,
}

impl Dialogs {
    pub(crate) fn any_open(&self) -> bool {
        let Self {
            connection,
            access,
            settings,
            filter,
            export,
            origin,
            library,
            reference,
            prompt,
            chooser,
            question,
        } = self;
        [
            connection.is_some(),
            access.is_some(),
            settings.is_some(),
            filter.is_some(),
            export.is_some(),
            origin.is_some(),
            library.is_some(),
            reference.is_some(),
            prompt.is_some(),
            chooser.is_some(),
            question.is_some(),
        ]
        .contains(&true)
    }

    pub(crate) fn show(&mut self, context: &Context, scene: &mut Scene<'_>) {
        present(&mut self.connection, context, scene);
        present(&mut self.access, context, scene);
        present(&mut self.settings, context, scene);
        present(&mut self.filter, context, scene);
        present(&mut self.export, context, scene);
        present(&mut self.origin, context, scene);
        present(&mut self.library, context, scene);
        present(&mut self.reference, context, scene);
        present(&mut self.prompt, context, scene);
        present(&mut self.chooser, context, scene);
        present(&mut self.question, context, scene);
    }
}

trait Dialog {
    const WIDTH: f32;

    /// The id of its heading.
    fn title(&self) -> &'static str;

    /// Closes the dialog with `Ui::close`.
    fn content(&mut self, ui: &mut Ui, scene: &mut Scene<'_>);
}

fn present<D: Dialog>(slot: &mut Option<D>, context: &Context, scene: &mut Scene<'_>) {
    let Some(dialog) = slot else { return };
    let frame = egui::Frame::popup(&context.global_style()).inner_margin(14);
    let shown = Modal::new(Id::unique(dialog.title())).frame(frame).show(context, |ui| {
        ui.set_width(D::WIDTH.min(context.content_rect().width() - 50.0));
        ui.heading(scene.get(dialog.title()));
        ui.add_space(8.0);
        dialog.content(ui, scene);
    });
    // A stray click beside a dialog is no answer, so only Escape and its buttons close it.
    let escaped = shown.is_top_modal
        && !shown.any_popup_open
        && context.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Escape));
    if escaped || shown.response.should_close() {
        *slot = None;
        context.request_repaint();
    }
}

/// The row of buttons at the bottom, from the right, after one that only closes the dialog.
fn buttons(ui: &mut Ui, scene: &mut Scene<'_>, closing: &str, others: impl FnOnce(&mut Ui, &mut Scene<'_>)) {
    ui.add_space(10.0);
    ui.allocate_ui_with_layout(egui::vec2(ui.available_width(), 24.0), Layout::right_to_left(Align::Center), |ui| {
        if ui.button(scene.get(closing)).clicked() {
            ui.close();
        }
        others(ui, scene);
    });
}

/// The part of a tall dialog that scrolls in a small window, so that its buttons stay in view.
fn scrolling(ui: &mut Ui, reserved: f32, content: impl FnOnce(&mut Ui)) {
    let height = (ui.ctx().content_rect().height() - reserved).max(80.0);
    egui::ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height)
        .auto_shrink([false, true])
        .show(ui, content);
}

/// The button that Enter stands for.
fn primary(ui: &mut Ui, label: String, enabled: bool) -> bool {
    ui.add_enabled(enabled, egui::Button::new(label).fill(ui.visuals().selection.bg_fill)).clicked()
}

fn entered(field: &egui::Response) -> bool {
    field.lost_focus() && field.ctx.input(|input| input.key_pressed(egui::Key::Enter))
}

/// The limit that a capture gets when the user first switches one on.
const FIRST_FRAME_LIMIT: u64 = 100_000;

fn frame_limit(count: &mut u64) -> egui::DragValue<'_> {
    egui::DragValue::new(count).range(1..=1_000_000_000_000u64).speed(100)
}
