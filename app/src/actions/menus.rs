//! What stands in each menu.

use std::sync::Arc;

use egui::Key;
use pbscope_decode::analysis::report;
use pbscope_decode::filter::Direction::{Next, Previous};
use pbscope_decode::text::Text;

use super::Entry::{self, Line, Menu};
use super::bench::{runs_bench, saves_scenario};
use super::{action, shortened};
use crate::command::{
    Command, DeviceCommand, FilterCommand, FrameCommand as Frames, Output, Plan, Scope, ViewCommand as View,
};
use crate::dialogs::Subject;
use crate::document::Document;
use crate::link::Source;
use crate::query::Named;
use crate::settings::{Choice, Settings};
use crate::views::statistics::{self, Page};
use crate::views::table::subject;
use crate::views::{Panel, Scene, Views};

pub(crate) fn menus(scene: &Scene<'_>, document: Option<&Document>, views: &Views, saving: bool) -> Vec<Entry> {
    let open = document.is_some();
    vec![
        Menu("menu-file", file(scene, document, saving)),
        Menu("menu-edit", edit(scene, document)),
        Menu("menu-capture", capture(scene)),
        Menu("menu-simulate", super::bench::entries(scene, document)),
        Menu("menu-filter", filter(scene, document)).when(open),
        Menu("menu-go", go(scene, document)).when(open),
        Menu("menu-view", view(scene, document, views)),
        Menu("menu-analyse", analyse(saving)).when(open),
        Menu(
            "menu-help",
            vec![action("action-filter-help", View::FilterHelp).key(Key::F1), action("action-about", View::About)],
        ),
    ]
}

fn has_selection(document: Option<&Document>) -> bool {
    document.is_some_and(|document| !document.selection.is_empty())
}

fn file(scene: &Scene<'_>, document: Option<&Document>, saving: bool) -> Vec<Entry> {
    let can_save = document.is_some() && !saving;
    let recent = scene
        .settings
        .recent_files
        .iter()
        .map(|path| action(Text::literal(path.display()), Command::Open(path.clone())));
    let tables = document.map(|document| report::tables(&document.snapshot.statistics, &document.insight.names));
    let tables = tables
        .into_iter()
        .flatten()
        .map(|table| action(table.title.clone(), Command::SaveAs(Output::Table(Arc::new(table)))));
    let save = action("action-save", Command::Save(None)).when(can_save);
    vec![
        action("action-open", Command::ChooseFile).ctrl(Key::O),
        Menu("start-recent", recent.collect()),
        action("action-paste", Command::Paste),
        action("action-origin", View::Origin).when(document.is_some_and(|document| document.origin.is_some())),
        Line,
        if saves_scenario(scene, document) { save } else { save.ctrl(Key::S) },
        action("action-save-as", Command::SaveAs(Output::Recording(None))).ctrl_shift(Key::S).when(can_save),
        action("action-save-shown", Command::SaveAs(Output::excerpt(Scope::Shown))).when(can_save),
        action("action-save-selected", Command::SaveAs(Output::excerpt(Scope::Selected)))
            .when(can_save && has_selection(document)),
        action("action-export", View::Export).ctrl(Key::E).when(can_save),
        Menu("menu-export", tables.collect()),
        action("action-report", Command::SaveAs(Output::Report)).when(can_save),
        Line,
        action("action-gsd", DeviceCommand::ShowLibrary),
        action("action-settings", View::Settings).ctrl(Key::Comma),
        Line,
        action("action-close", Command::Close).ctrl(Key::W).when(document.is_some()),
        action("action-quit", Command::Quit).ctrl(Key::Q),
    ]
}

/// What can be done with the selected frames, for the Edit menu and for a right click.
pub(crate) fn frame_entries(document: Option<&Document>) -> Vec<Entry> {
    let frame = document.and_then(|document| document.selected.as_ref()).map(|stored| stored.frame());
    let (no, chosen) = (frame.map(|frame| frame.no()).unwrap_or_default(), frame.is_some());
    let station = frame.as_ref().and_then(subject).filter(|&address| address < 127);
    let referenced = document.is_some_and(|document| document.reference.is_some());
    vec![
        action("action-copy-rows", Frames::CopyRows).ctrl(Key::C).when(has_selection(document)),
        action("action-copy-bytes", Frames::CopyBytes).ctrl_shift(Key::C).when(has_selection(document)),
        Line,
        action("action-bookmark", Frames::ToggleBookmark).ctrl(Key::B).when(chosen),
        action("action-comment", View::Ask(Subject::Comment(no))).ctrl_shift(Key::B).when(chosen),
        action("action-time-reference", Frames::ToggleTimeReference).ctrl(Key::T).when(chosen || referenced),
        action("sheet-open", View::Sheet(station.unwrap_or(0))).when(station.is_some()),
        action("action-name-station", View::Ask(Subject::StationName(station.unwrap_or(0)))).when(station.is_some()),
    ]
}

fn edit(scene: &Scene<'_>, document: Option<&Document>) -> Vec<Entry> {
    [
        super::bench::undo_entries(scene),
        vec![action("action-select-all", Frames::SelectAll).ctrl(Key::A).when(document.is_some())],
        frame_entries(document),
    ]
    .concat()
}

fn capture(scene: &Scene<'_>) -> Vec<Entry> {
    let start = scene.link.map_or(Command::ShowConnection, |_| Command::Capture(None, scene.last_plan.clone()));
    let start = action("action-start", start).when(!scene.is_capturing());
    let limited = Plan { count: scene.settings.default_count(), ..Plan::default() };
    let saved = scene.settings.servers.iter().filter_map(|server| {
        let label = Text::literal(format!("{} {}", server.name, server.address).trim());
        Some(action(label, Command::Capture(Some(Source::Server(server.address.parse().ok()?)), limited.clone())))
    });
    vec![
        action("action-connect", Command::ShowConnection).ctrl(Key::K),
        Menu("settings-servers", saved.collect()),
        action("action-demo", Command::Demo(limited)),
        Line,
        if runs_bench(scene) { start } else { start.key(Key::F5) },
        action("action-stop", Command::Stop).key(Key::F6).when(scene.is_capturing()),
        action("action-disconnect", Command::Disconnect).when(scene.link.is_some()),
    ]
}

pub(crate) fn named_filter_entries(scene: &Scene<'_>) -> Vec<Entry> {
    let query = scene.query;
    let switch = |named: Named| {
        action(named.label.clone(), FilterCommand::Toggle(named.clone())).checked(query.named.contains(&named))
    };
    let own = scene
        .settings
        .filters
        .iter()
        .map(|saved| action(Text::literal(&saved.name), FilterCommand::Forget(saved.name.clone())));
    let rest = [
        Line,
        action("action-match-any", FilterCommand::MatchAny(!query.any)).checked(query.any),
        Line,
        action("action-name-filter", View::Ask(Subject::FilterName)).when(!query.is_empty()),
        Menu("menu-forget-filter", own.collect()),
    ];
    let mut entries: Vec<_> = Named::all(scene.settings).map(switch).collect();
    if !scene.settings.filters.is_empty() {
        entries.insert(entries.len() - scene.settings.filters.len(), Line);
    }
    entries.into_iter().chain(rest).collect()
}

fn filter(scene: &Scene<'_>, document: Option<&Document>) -> Vec<Entry> {
    let (zoomed, limited) = document.map_or((false, false), |document| (document.zoom().is_some(), document.limited));
    let recent = scene
        .settings
        .recent_filters
        .iter()
        .map(|text| action(Text::literal(shortened(text, 80)), FilterCommand::Set(text.clone())));
    let own = vec![
        action("action-filter", View::FocusFilter).ctrl(Key::L),
        action("action-filter-dialog", View::FilterDialog).ctrl(Key::D),
        Menu("menu-recent-filters", recent.collect()),
        action("action-limit", Frames::LimitToZoom(!limited)).checked(limited).when(zoomed),
        action("action-clear-filter", FilterCommand::Clear).ctrl_shift(Key::L).when(limited || !scene.query.is_empty()),
        Line,
    ];
    [own, named_filter_entries(scene)].concat()
}

fn go(scene: &Scene<'_>, document: Option<&Document>) -> Vec<Entry> {
    let lost = document
        .into_iter()
        .flat_map(|document| document.snapshot.statistics.participants())
        .filter(|station| station.counters.lost > 0);
    let name = |address| document.map(|document| scene.station_label(document, address)).unwrap_or_default();
    vec![
        action("action-find", View::FindBar).ctrl(Key::F),
        action("action-find-next", Frames::Find(Next)).key(Key::F3),
        action("action-find-previous", Frames::Find(Previous)).shift(Key::F3),
        Line,
        action("action-next-problem", Frames::FindProblem(Next)).key(Key::F8),
        action("action-previous-problem", Frames::FindProblem(Previous)).shift(Key::F8),
        Menu(
            "menu-next-loss",
            lost.map(|station| action(Text::literal(name(station.address)), Frames::FindLoss(station.address)))
                .collect(),
        ),
        action("action-next-trigger", Frames::FindTrigger)
            .key(Key::F7)
            .when(document.is_some_and(|document| document.snapshot.statistics.has_trigger())),
        action("action-next-bookmark", Frames::FindBookmark(Next)).key(Key::F2),
        action("action-previous-bookmark", Frames::FindBookmark(Previous)).shift(Key::F2),
        Line,
        action("action-go-to-frame", View::Ask(Subject::Frame)).ctrl(Key::G),
        action("action-go-to-time", View::Ask(Subject::Time))
            .ctrl_shift(Key::G)
            .when(document.is_some_and(Document::has_times)),
        action("action-counterpart", Frames::Counterpart).ctrl(Key::R).when(has_selection(document)),
        action("action-follow", Frames::Follow).when(scene.is_capturing()),
    ]
}

fn choices<C: Choice>(present: C, field: fn(&mut Settings) -> &mut C) -> Vec<Entry> {
    C::ALL
        .iter()
        .map(|&(choice, id)| {
            action(id, Command::adjust(move |settings| *field(settings) = choice)).checked(choice == present)
        })
        .collect()
}

/// A switch for each column.
pub(crate) fn column_entries(settings: &Settings) -> Vec<Entry> {
    let switch = |column| {
        Command::adjust(move |settings| {
            settings.column_mut(column).into_iter().for_each(|setting| setting.shown ^= true)
        })
    };
    settings
        .columns
        .iter()
        .map(|setting| action(setting.column.title(), switch(setting.column)).checked(setting.shown))
        .collect()
}

fn view(scene: &Scene<'_>, document: Option<&Document>, views: &Views) -> Vec<Entry> {
    let settings = scene.settings;
    let hideable = Panel::ALL.into_iter().filter(|&panel| panel != Panel::Frames);
    let panels = hideable.map(|panel| {
        action(panel.title(), View::Toggle(panel)).checked(views.layout.is_open(panel)).when(document.is_some())
    });
    let zoom = |step: i32| Command::adjust(move |settings| settings.zoom = settings.zoom.saturating_add_signed(step));
    let times = [
        choices(settings.time_mode, |settings| &mut settings.time_mode),
        vec![Line],
        choices(settings.time_unit, |settings| &mut settings.time_unit),
    ];
    let rest = [
        action("panel-timeline", Command::adjust(|settings| settings.timeline ^= true)).checked(settings.timeline),
        action("action-reset-layout", View::ResetLayout),
        Line,
        Menu("menu-columns", column_entries(settings)),
        Menu("menu-time", times.concat()),
        Menu("menu-numbers", choices(settings.numbers, |settings| &mut settings.numbers)),
        action("action-whole", Frames::Zoom(None)).when(document.is_some_and(|document| document.zoom().is_some())),
        Line,
        Menu("settings-theme", choices(settings.theme, |settings| &mut settings.theme)),
        action("action-zoom-in", zoom(10)).ctrl(Key::Plus),
        action("action-zoom-out", zoom(-10)).ctrl(Key::Minus),
        action("action-zoom-reset", Command::adjust(|settings| settings.zoom = 100)).ctrl(Key::Num0),
    ];
    panels.chain(rest).collect()
}

fn analyse(saving: bool) -> Vec<Entry> {
    let pages = statistics::PAGES.into_iter().map(|(page, id): (Page, _)| action(id, View::Statistics(page)));
    [
        action("panel-findings", View::Show(Panel::Findings)).key(Key::F9),
        action("sheet-open", View::Show(Panel::Station)),
        action("action-report", Command::SaveAs(Output::Report)).when(!saving),
        Line,
        action("action-statistics", View::Toggle(Panel::Statistics)).ctrl(Key::I),
        Line,
    ]
    .into_iter()
    .chain(pages)
    .collect()
}
