//! The panel beside the canvas, with the pages of the selected part.

use egui::{Label, RichText, ScrollArea, Ui};
use pbscope_sim::draft::{Draft, Item};

use super::console::Console;
use super::form::Form;
use super::{Scene, faults, properties, slave};
use crate::bench::Workbench;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Page {
    #[default]
    Properties,
    Faults,
    Services,
}

#[derive(Default)]
pub(super) struct Inspector {
    page: Page,
    console: Console,
}

impl Inspector {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        scene: &mut Scene<'_>,
        bench: &Workbench,
        draft: &mut Draft,
        item: Item,
    ) {
        let pages = [
            (Page::Properties, "bench-properties"),
            (Page::Faults, "bench-faults"),
            (Page::Services, "bench-services"),
        ];
        let count = match item {
            Item::Segment(_) => 1,
            Item::Bus => 2,
            _ => 3,
        };
        let page = if (self.page as usize) < count { self.page } else { Page::Properties };
        ui.add_space(4.0);
        ui.add(Label::new(RichText::new(scene.title_of(item, draft)).strong().size(15.0)).truncate());
        ui.horizontal(|ui| {
            for (choice, id) in pages.into_iter().take(count) {
                if ui.selectable_label(page == choice, scene.get(id)).clicked() {
                    self.page = choice;
                }
            }
        });
        ui.separator();
        ScrollArea::vertical().id_salt((item, page)).auto_shrink(false).show(ui, |ui| {
            Form { ui, scene }.within((item, page), |form| match (page, item) {
                (Page::Faults, _) => faults::page(form, bench, draft, item),
                (Page::Services, _) => self.console.show(form, bench, draft, item),
                (_, Item::Master(at)) => properties::master(form, draft, at),
                (_, Item::Slave(at)) => slave::properties(form, draft, at),
                (_, Item::Segment(at)) => properties::segment(form, draft, at),
                _ => properties::bus(form, bench, draft),
            });
        });
    }
}
