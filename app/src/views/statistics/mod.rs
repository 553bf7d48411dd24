//! The statistics window: tables and plots, a page each.

mod plots;
mod ring;
mod table;
mod values;

use std::collections::HashMap;

use egui::{Grid, ScrollArea, Ui};
use pbscope_decode::analysis::report::{self, Table};
use pbscope_decode::analysis::{Quantity, Signal};
use pbscope_decode::fields::Tone;

use super::Scene;
use crate::document::Document;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Page {
    #[default]
    Timing,
    Counters,
    Traffic,
    Plots,
    Load,
    Ring,
    Values,
}

pub(crate) const PAGES: [(Page, &str); 7] = [
    (Page::Timing, "page-timing"),
    (Page::Counters, "page-counters"),
    (Page::Traffic, "page-traffic"),
    (Page::Plots, "page-plots"),
    (Page::Load, "stats-load"),
    (Page::Ring, "page-ring"),
    (Page::Values, "page-values"),
];

#[derive(Default)]
pub(crate) struct StatisticsPanel {
    pub(crate) page: Page,
    /// By the id of the table's title.
    orders: HashMap<String, table::Order>,
    time: Option<Quantity>,
    signal: Option<Signal>,
}

impl StatisticsPanel {
    pub(crate) fn plot(&mut self, quantity: Quantity) {
        match quantity {
            Quantity::Value(signal) => self.signal = Some(signal),
            time => self.time = Some(time),
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, document: &mut Document) {
        ui.horizontal_wrapped(|ui| {
            PAGES.into_iter().for_each(|(page, id)| _ = ui.selectable_value(&mut self.page, page, scene.get(id)))
        });
        ui.separator();
        if document.description().leaves_frames_out() {
            scene.remark(ui, Tone::Warning, &"stats-left-out".into());
        }
        match self.page {
            Page::Plots | Page::Load | Page::Values if !document.has_times() => {
                super::placeholder(ui, scene.get("notice-no-times"))
            }
            Page::Load if document.snapshot.statistics.load().is_none() => {
                super::placeholder(ui, scene.get("plot-no-load"))
            }
            Page::Plots => plots::times(ui, scene, document, &mut self.time),
            Page::Load => plots::load(ui, scene, document),
            Page::Ring => ring::show(ui, scene, document),
            Page::Values => values::show(ui, scene, document, &mut self.signal),
            page => {
                _ = ScrollArea::both()
                    .id_salt(page as u8)
                    .auto_shrink(false)
                    .show(ui, |ui| self.tables(ui, scene, document))
            }
        }
    }

    fn tables(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, document: &Document) {
        let (statistics, names) = (&document.snapshot.statistics, &document.insight.names);
        let page = self.page;
        let mut show = |ui: &mut Ui, scene: &mut Scene<'_>, report: Table| {
            let order = self.orders.entry(report.title.id().to_owned()).or_default();
            ui.vertical(|ui| table::show(ui, scene, report, order));
            ui.add_space(10.0);
        };
        match page {
            Page::Counters => show(ui, scene, report::counters(statistics, names)),
            Page::Traffic => {
                ui.horizontal_top(|ui| {
                    ui.vertical(|ui| {
                        Grid::new("overview").spacing([16.0, 0.0]).show(ui, |ui| {
                            for (label, value) in
                                [report::overview(statistics), report::capture(document.description())].concat()
                            {
                                ui.weak(scene.words.say(&label));
                                ui.label(scene.words.cell(&value));
                                ui.end_row();
                            }
                        });
                        ui.add_space(8.0);
                        show(ui, scene, report::formats(statistics));
                    });
                    ui.add_space(30.0);
                    show(ui, scene, report::services(statistics));
                });
            }
            _ => [report::masters, report::slaves]
                .into_iter()
                .for_each(|table| show(ui, scene, table(statistics, names))),
        }
    }
}
