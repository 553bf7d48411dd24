//! A running station's services: a master's requests and connections, and a slave's data and SAPs.

use std::ops::Range;

use egui::{Button, Label, ProgressBar, RichText, Ui};
use pbscope_decode::protocol::dp::sap::RESOURCE_MANAGER;
use pbscope_decode::protocol::ms2::{Event, Place, Request, Timer};
use pbscope_decode::text::{Describe, Text};
use pbscope_decode::time::Span;
use pbscope_sim::draft::{Draft, GlobalCommand, Item, Master};
use pbscope_sim::{Countdown, Order, Sap, StationStatus, Status};

use super::form::{Form, Typed};
use super::{Scene, properties};
use crate::bench::Workbench;
use crate::command::BenchCommand;

const SHOWN_OUTCOMES: usize = 20;

#[derive(Default)]
pub(super) struct Console {
    slave: u8,
    /// The one that requests go over, if it is still open; else the newest.
    connection: u32,
    place: Option<Place>,
    data: String,
    groups: u8,
}

impl Console {
    pub(super) fn show(&mut self, form: &mut Form<'_, '_>, bench: &Workbench, draft: &Draft, item: Item) {
        let Some(address) = draft.address_of(item) else { return };
        let mut is_traced = bench.traced.contains(address);
        if form.ui.checkbox(&mut is_traced, form.scene.get("bench-trace")).changed() {
            form.scene.send(BenchCommand::Trace(address, is_traced));
        }
        let Some((status, own)) = bench.status.as_ref().and_then(|status| Some((status, status.station(address)?)))
        else {
            return form.note(form.scene.get("bench-run-first"));
        };
        match draft.masters.iter().find(|master| master.address == address) {
            Some(master) if master.class == 1 => {
                self.controller(form, draft, master);
                outcomes(form, own, 0..SHOWN_OUTCOMES);
            }
            Some(_) => self.tool(form, draft, status, own),
            None => slave(form, own),
        }
    }

    /// Returns false if there is none to choose.
    fn choose_slave(&mut self, form: &mut Form<'_, '_>, options: Vec<(u8, String)>) -> bool {
        let Some(&(first, _)) = options.iter().find(|(address, _)| *address == self.slave).or(options.first()) else {
            return false;
        };
        self.slave = first;
        form.choice("bench-slave", &mut self.slave, options);
        true
    }

    fn controller(&mut self, form: &mut Form<'_, '_>, draft: &Draft, Master { address: master, .. }: &Master) {
        form.heading("bench-controls");
        form.groups(&mut self.groups);
        form.ui.horizontal_wrapped(|ui| {
            for command in GlobalCommand::ALL {
                form.scene.on_click(
                    &ui.button(command.label()),
                    Order::Control { master: *master, command, groups: self.groups },
                );
            }
        });
        form.heading("bench-ms1-requests");
        let mut slaves = properties::slaves(form.scene, draft);
        slaves.retain(|(address, _)| draft.slaves_of(*master).any(|slave| slave.address == *address && slave.ms1));
        if !self.choose_slave(form, slaves) {
            form.note(form.scene.get("bench-no-ms1"));
        } else if let Some(request) = self.request(form, draft, self.slave) {
            form.scene.send(Order::Ms1 { master: *master, slave: self.slave, request });
        }
    }

    fn tool(&mut self, form: &mut Form<'_, '_>, draft: &Draft, status: &Status, own: &StationStatus) {
        let (master, mut slaves) = (own.address, properties::slaves(form.scene, draft));
        slaves.sort_by_key(|(address, _)| {
            draft.slaves.iter().any(|slave| slave.address == *address && slave.ms2_connections == 0)
        });
        if self.choose_slave(form, slaves)
            && form.scene.button(form.ui, "bench-connect", Order::Connect { master, slave: self.slave })
        {
            self.connection = 0;
        }
        let mut manual = own.connections.iter().filter(|connection| !connection.is_automatic);
        let chosen = manual.clone().find(|connection| connection.id == self.connection).or(manual.next_back());
        for connection in &own.connections {
            let (is_chosen, Form { ui, scene }) = (Some(connection) == chosen, &mut *form);
            let id = if connection.is_automatic { "bench-connection-automatic" } else { "bench-connection" };
            let sap = connection.sap.map_or("…".to_owned(), |sap| scene.words.code(sap.into()));
            let name = scene
                .words
                .say(&Text::new(id).with("slave", scene.words.code(connection.slave.into())).with("sap", sap));
            ui.horizontal(|ui| {
                scene.button(ui, "bench-abort", Order::Abort { master, connection: connection.id });
                countdown(ui, scene, connection.countdown);
                if ui.add_enabled(!connection.is_automatic, Button::selectable(is_chosen, name).truncate()).clicked() {
                    self.connection = connection.id;
                }
            });
        }
        let Some(chosen) = chosen else { return outcomes(form, own, 0..SHOWN_OUTCOMES) };
        if let Some(request) = self.request(form, draft, chosen.slave) {
            form.scene.send(Order::Ms2 { master, connection: chosen.id, request });
        }
        let saps = status.station(chosen.slave).into_iter().flat_map(|slave| &slave.saps);
        outcomes(form, own, 0..1);
        form.heading("bench-its-saps");
        sap_table(form, saps.filter(|sap| sap.number.is_some_and(|number| number <= RESOURCE_MANAGER)));
        form.section("bench-earlier", 0, |form| outcomes(form, own, 1..SHOWN_OUTCOMES));
    }

    fn request(&mut self, form: &mut Form<'_, '_>, draft: &Draft, address: u8) -> Option<Request> {
        let (words, slave) = (form.scene.words, draft.slaves.iter().find(|slave| slave.address == address)?);
        let blocks = slave.blocks.iter().flat_map(|block| {
            block.parameters().map(|(name, place)| (place, format!("{name} · {}", words.say(&block.kind.label()))))
        });
        let directory = [0, 1].map(|index| ((1, index), format!("{} {index}", words.get("bench-directory"))));
        let records = slave.records.iter().map(|record| {
            ((record.slot, record.index), format!("{} {}/{}", words.get("bench-record"), record.slot, record.index))
        });
        let known: Vec<_> =
            records.chain(directory.into_iter().filter(|_| !slave.blocks.is_empty())).chain(blocks).collect();
        let place = self.place.get_or_insert(known.first().map_or((0, 0), |(first, _)| *first));
        if !known.is_empty() {
            form.choice("bench-parameter", place, known);
        }
        form.place(&mut place.0, &mut place.1, 255);
        form.text("bench-data", &mut self.data);
        let data = Vec::<u8>::read(&self.data).filter(|data| !data.is_empty());
        let clicked = form.ui.horizontal(|ui| {
            let read = ui.button(words.get("bench-read"));
            let write = ui.add_enabled(data.is_some(), Button::new(words.get("bench-write")));
            if data.is_none() && !self.data.trim().is_empty() {
                ui.colored_label(ui.visuals().error_fg_color, words.get("bench-not-hex"));
            }
            [read.clicked(), write.clicked()]
        });
        match clicked.inner {
            [true, _] => Some(Request::Read(*place)),
            [_, true] => Some(Request::Write(*place, data?)),
            _ => None,
        }
    }
}

/// A bar that runs out with the timer. It takes its room even while none runs, so that nothing jumps.
fn countdown(ui: &mut Ui, scene: &Scene<'_>, countdown: Option<Countdown>) {
    const WIDTH: f32 = 96.0;
    let Some(Countdown { timer, left, whole, .. }) = countdown else {
        return ui.add_space(WIDTH + ui.spacing().item_spacing.x);
    };
    let (letter, id) = match timer {
        Timer::Receive => ("R", "bench-timer.receive"),
        Timer::Send => ("S", "bench-timer.send"),
        Timer::User => ("U", "bench-timer.user"),
        Timer::Fetch => ("F", "bench-timer.fetch"),
        Timer::Indication => ("I", "bench-timer.indication"),
    };
    let text = RichText::new(format!("{letter} {} s", scene.words.decimal(left.as_secs_f64(), 2))).monospace();
    let bar = ProgressBar::new(left.div_duration_f32(whole)).desired_width(WIDTH).corner_radius(2).text(text);
    ui.add(bar).on_hover_text(scene.get(id));
}

fn sap_table<'a>(form: &mut Form<'_, '_>, saps: impl Iterator<Item = &'a Sap>) {
    let Form { ui, scene } = form;
    egui::Grid::new("saps").striped(true).min_col_width(0.0).show(ui, |ui| {
        for sap in saps {
            let colour = if sap.is_open { scene.palette.text } else { scene.palette.muted };
            let state = match sap.master {
                _ if !sap.is_open => Text::new("bench-sap-closed"),
                Some(master) => Text::new("bench-sap-for").with("master", scene.words.code(master.into())),
                None => Text::new("bench-sap-open"),
            };
            ui.monospace(sap.number.map_or("–".to_owned(), |number| scene.words.code(number.into())));
            ui.colored_label(colour, sap.service);
            ui.horizontal(|ui| {
                ui.colored_label(colour, scene.words.say(&state));
                sap.countdown.into_iter().for_each(|running| countdown(ui, scene, Some(running)));
            });
            ui.end_row();
        }
    });
}

fn slave(form: &mut Form<'_, '_>, own: &StationStatus) {
    for (id, data, held) in [
        ("bench-inputs", &own.inputs, own.is_frozen.then_some("Freeze")),
        ("bench-outputs", &own.outputs, own.is_synced.then_some("Sync")),
    ] {
        let text =
            held.into_iter().map(|mode| format!("{mode}: ")).chain([form.scene.words.bytes(data)]).collect::<String>();
        form.row(id, |ui, _, _| ui.add(Label::new(RichText::new(text).monospace()).truncate()));
    }
    form.heading("bench-saps");
    sap_table(form, own.saps.iter().rev());
}

/// These of them, counted from the latest.
fn outcomes(form: &mut Form<'_, '_>, own: &StationStatus, which: Range<usize>) {
    let (words, palette) = (form.scene.words, form.scene.palette);
    for outcome in own.outcomes.iter().rev().take(which.end).skip(which.start) {
        let line = Text::new("bench-outcome")
            .with("time", Span::Ns(outcome.time.as_nanos() as u64))
            .with("slave", words.code(outcome.slave.into()))
            .with("event", outcome.event.describe());
        let colour = if matches!(outcome.event, Event::Refused(..)) { palette.warning } else { palette.text };
        form.ui.add(Label::new(RichText::new(words.say(&line)).color(colour)).wrap().selectable(true));
    }
}
