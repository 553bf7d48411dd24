//! Draws each panel in its place, with the tabs by which the user moves it.

use egui::{CentralPanel, Frame, Id, Margin, Rect, Ui, UiBuilder, WidgetText};
use egui_dock::{DockArea, Style, TabViewer};

use super::{Layout, Panel, Panels, Scene, bookmarks, details, hex, live_list, recording, table, timeline};
use crate::document::Document;
use crate::theme::ROW_HEIGHT;

struct Viewer<'a, 's> {
    scene: &'a mut Scene<'s>,
    document: &'a mut Document,
    panels: &'a mut Panels,
    windows: Vec<Rect>,
}

impl TabViewer for Viewer<'_, '_> {
    type Tab = Panel;

    fn id(&mut self, panel: &mut Panel) -> Id {
        Id::unique(panel.title())
    }

    fn title(&mut self, panel: &mut Panel) -> WidgetText {
        self.scene.get(panel.title()).into()
    }

    fn ui(&mut self, ui: &mut Ui, panel: &mut Panel) {
        let Self { scene, document, panels, windows } = self;
        match panel {
            Panel::Frames => {
                if scene.settings.timeline && document.has_times() {
                    timeline::show(ui, scene, document);
                }
                ui.scope_builder(UiBuilder::new().max_rect(uncovered(ui, windows)), |ui| {
                    table::show(ui, scene, document)
                });
            }
            Panel::Findings => panels.findings.show(ui, scene, document),
            Panel::Station => panels.sheet.show(ui, scene, document),
            Panel::Primitives => panels.primitives.show(ui, scene, document),
            Panel::Recording => recording::show(ui, scene, document),
            Panel::Bookmarks => bookmarks::show(ui, scene, document),
            Panel::Stations => panels.stations.show(ui, scene, document),
            Panel::LiveList => live_list::show(ui, scene, document),
            Panel::Bytes => hex::show(ui, scene, document, &mut panels.inspection),
            Panel::Details => details::show(ui, scene, document, &mut panels.inspection),
            Panel::Statistics => panels.statistics.show(ui, scene, document),
        }
    }

    fn is_closeable(&self, panel: &Panel) -> bool {
        *panel != Panel::Frames
    }

    fn allowed_in_windows(&self, panel: &mut Panel) -> bool {
        *panel != Panel::Frames
    }

    fn scroll_bars(&self, _: &Panel) -> [bool; 2] {
        [false; 2]
    }
}

pub(super) fn show(
    ui: &mut Ui,
    scene: &mut Scene<'_>,
    document: &mut Document,
    layout: &mut Layout,
    panels: &mut Panels,
) {
    super::dividers::name(ui.ctx(), scene.get("panel-divider"));
    let texts = &mut layout.dock.translations;
    texts.tab_context_menu.close_button = scene.get("panel-hide");
    texts.tab_context_menu.eject_button = scene.get("panel-float");
    texts.accessibility.close_button = scene.get("panel-hide");
    let windows = layout.windows();
    let area = DockArea::new(&mut layout.dock).style(style(ui, scene)).window_bounds(ui.available_rect_before_wrap());
    let area =
        area.show_leaf_close_all_buttons(false).show_leaf_collapse_buttons(false).show_secondary_button_hint(false);
    CentralPanel::default().frame(Frame::new().fill(ui.visuals().panel_fill)).show(ui, |ui| {
        area.secondary_button_context_menu(false).show_inside(ui, &mut Viewer { scene, document, panels, windows });
    });
    layout.settle_windows();
}

/// The room above any window that covers its lower edge, so that the selected and the newest rows stay in sight.
fn uncovered(ui: &Ui, windows: &[Rect]) -> Rect {
    let room = ui.available_rect_before_wrap();
    let tops = windows.iter().filter(|window| window.contains(room.center_bottom())).map(|window| window.top() - 4.0);
    room.with_max_y(tops.filter(|&top| top > room.top() + 3.0 * ROW_HEIGHT).fold(room.bottom(), f32::min))
}

fn style(ui: &Ui, scene: &Scene<'_>) -> Style {
    let (mut style, visuals) = (Style::from_egui(ui.style()), ui.visuals());
    let bar = visuals.panel_fill.lerp_to_gamma(scene.palette.muted, 0.13);
    (style.tab_bar.height, style.tab_bar.bg_fill, style.tab_bar.hline_color) = (22.0, bar, bar);
    style.tab_bar.corner_radius = 0.into();
    style.tab.tab_body.inner_margin = Margin::symmetric(6, 4);
    (style.tab.tab_body.stroke, style.tab.tab_body.corner_radius) = (egui::Stroke::NONE, 0.into());
    for (tab, fill, text) in [
        (&mut style.tab.active, visuals.panel_fill, scene.palette.text),
        (&mut style.tab.focused, visuals.panel_fill, scene.palette.text),
        (&mut style.tab.inactive, bar, scene.palette.muted),
    ] {
        (tab.bg_fill, tab.outline_color, tab.text_color) = (fill, fill, text);
    }
    (style.separator.color_idle, style.separator.extra) = (visuals.widgets.noninteractive.bg_stroke.color, 60.0);
    style.buttons.close_tab_color = scene.palette.muted;
    style
}
