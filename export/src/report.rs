//! The report: one HTML file that needs nothing else, and prints.

use pbscope_decode::analysis::report::{self, Names, Table};
use pbscope_decode::analysis::{Assessment, Cause, Courses, Examination, Finding, Role, State};
use pbscope_decode::files::Description;
use pbscope_decode::protocol::fdl::BROADCAST;
use pbscope_decode::text::Text;
use pbscope_i18n::Translator;

use crate::plot;

const LISTED_FRAMES: usize = 10;
/// The text lists so many findings under a cause, unless all are asked for.
const LISTED_FINDINGS: usize = 5;
const STATES: [State; 7] =
    [State::InRing, State::DataExchange, State::Idle, State::NoReply, State::PrmFault, State::CfgFault, State::Lost];

/// The causes, the findings and the statistics of a recording, for people.
pub struct Report<'a> {
    examination: &'a Examination,
    description: &'a Description,
    words: &'a Translator,
    assessment: Assessment,
    names: Names,
}

/// Every text goes through here, since names come from users and from GSD files.
fn escaped(text: &str) -> String {
    [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")]
        .iter()
        .fold(text.to_owned(), |text, (letter, entity)| text.replace(*letter, entity))
}

fn element(tag: &str, class: &str, html: &str) -> String {
    if class.is_empty() {
        format!("<{tag}>{html}</{tag}>\n")
    } else {
        format!("<{tag} class=\"{class}\">{html}</{tag}>\n")
    }
}

fn text(tag: &str, class: &str, text: &str) -> String {
    element(tag, class, &escaped(text))
}

fn look(state: State) -> (&'static str, &'static str) {
    let class = match state {
        State::DataExchange => "good",
        _ if state.is_fault() => "error",
        _ => "info",
    };
    (class, state.symbol())
}

impl<'a> Report<'a> {
    /// The report of what the examination has seen so far.
    pub fn new(examination: &'a Examination, description: &'a Description, words: &'a Translator) -> Self {
        Self {
            examination,
            description,
            words,
            assessment: examination.assessment(description),
            names: examination.names(description),
        }
    }

    /// Its findings, the worst first.
    pub fn findings(&self) -> &[Finding] {
        &self.assessment.findings
    }

    /// Its verdict, its causes and its findings.
    pub fn assessment(&self) -> &Assessment {
        &self.assessment
    }

    /// A finding's kind, its station and its count in one line.
    pub fn heading(&self, finding: &Finding) -> String {
        let station = finding.station.map(|address| self.station(address));
        let count = (finding.count > 1).then(|| format!("{}×", self.words.count(finding.count)));
        let kind = format!("{}: {}", self.words.say(&finding.severity.label()), self.words.say(&finding.code.label()));
        [Some(kind), station, count].into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }

    fn station(&self, address: u8) -> String {
        let station = self.words.say(&Text::new("report-station").with("address", address));
        self.names.get(&address).map_or(station.clone(), |name| format!("{station} {name}"))
    }

    fn evidence(&self, finding: &Finding) -> String {
        let mut numbers: Vec<_> = finding.frames.iter().take(LISTED_FRAMES).map(|mark| mark.no.to_string()).collect();
        numbers.extend((finding.frames.len() > LISTED_FRAMES).then(|| "…".to_owned()));
        self.words.say(&Text::new("report-frames").with("count", finding.frames.len()).with("list", numbers.join(", ")))
    }

    fn advice(&self, finding: &Finding) -> String {
        self.words.say(&Text::new("report-advice").with("advice", finding.advice.clone()))
    }

    /// A cause's severity, its kind and its certainty in one line.
    fn cause_heading(&self, cause: &Cause) -> String {
        let words = self.words;
        let kind = format!("{}: {}", words.say(&cause.severity.label()), words.say(&cause.code.label()));
        let mut parts = vec![kind, words.say(&cause.certainty.label())];
        if !cause.is_standing {
            parts.push(words.get("cause-over"));
        }
        parts.join(" · ")
    }

    /// The id of the title above the findings that have no cause.
    fn others_title(&self) -> &'static str {
        if self.assessment.causes.is_empty() { "panel-findings" } else { "cause-others" }
    }

    /// The verdict and the causes as plain text. A cause's findings get a line each, and only the first few.
    pub fn to_text(&self) -> String {
        self.text(false)
    }

    /// The same with every finding in full.
    pub fn to_full_text(&self) -> String {
        self.text(true)
    }

    fn text(&self, is_full: bool) -> String {
        let mut lines = vec![self.words.say(&self.assessment.verdict.text)];
        for (index, cause) in self.assessment.causes.iter().enumerate() {
            lines.push(String::new());
            lines.push(self.cause_heading(cause));
            // The verdict has just said the first one.
            if index > 0 {
                lines.push(format!("  {}", self.words.say(&cause.headline)));
            }
            self.push_cause(cause, is_full, &mut lines);
        }
        for finding in self.assessment.other_findings() {
            lines.push(String::new());
            self.push_finding(finding, "", &mut lines);
        }
        lines.join("\n") + "\n"
    }

    fn push_cause(&self, cause: &Cause, is_full: bool, lines: &mut Vec<String>) {
        let words = self.words;
        lines.push(format!("  {}", words.say(&cause.evidence_text())));
        lines.push(format!("  {}", words.get("cause-what-to-do")));
        lines.extend(cause.numbered_steps().iter().map(|step| format!("    {}", words.say(step))));
        lines.extend(cause.doubt().map(|doubt| format!("  {}", words.say(&doubt))));
        lines.push(format!("  {}", words.get("cause-follows")));
        let findings = self.assessment.findings_of(cause);
        if is_full {
            for finding in findings {
                self.push_finding(finding, "    ", lines);
            }
            return;
        }
        lines.extend(findings.take(LISTED_FINDINGS).map(|finding| format!("    {}", self.heading(finding))));
        let more = cause.findings.len().saturating_sub(LISTED_FINDINGS);
        if more > 0 {
            lines.push(format!("    {}", words.say(&Text::new("cause-more-findings").with("count", more))));
        }
    }

    fn push_finding(&self, finding: &Finding, indent: &str, lines: &mut Vec<String>) {
        lines.push(format!("{indent}{}", self.heading(finding)));
        for line in [self.words.say(&finding.summary), self.advice(finding), self.evidence(finding)] {
            lines.push(format!("{indent}  {line}"));
        }
    }

    /// The whole page. `source` names the recording or the server.
    pub fn to_html(&self, source: &str, courses: &Courses) -> String {
        let (words, statistics) = (self.words, self.examination.statistics());
        let verdict = &self.assessment.verdict;
        let title = words.say(&Text::new("report-title").with("source", source));
        let start = self
            .description
            .start
            .map(|start| words.say(&Text::new("report-start").with("time", start.format("%F %T %:z").to_string())));
        let made = words.say(&Text::new("report-made").with("version", env!("CARGO_PKG_VERSION")));
        let tables = [report::masters, report::slaves, report::counters]
            .map(|table| self.table(&table(statistics, &self.names)));
        let causes: Vec<_> = self.assessment.causes.iter().map(|cause| self.cause(cause)).collect();
        let other_findings: Vec<_> = self.assessment.other_findings().map(|finding| self.finding(finding)).collect();
        let body = [
            text("h1", "", &title),
            text("p", "muted", &start.into_iter().chain([made]).collect::<Vec<_>>().join(" ")),
            text(
                "div",
                &format!("verdict {}", if verdict.is_healthy { "good" } else { verdict.severity.code() }),
                &words.say(&verdict.text),
            ),
            self.section("cause-heading", &causes.concat()),
            self.section(self.others_title(), &other_findings.concat()),
            self.section("report-bus", &self.overview()),
            self.section("panel-live-list", &self.live_list()),
            self.section("panel-stations", &tables.concat()),
            self.section("report-times", &self.plots(courses)),
        ];
        format!(
            "<!DOCTYPE html>\n<html lang=\"{}\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
             <meta name=\"viewport\" content=\"width=device-width\">\n{}<style>\n{}</style>\n</head>\n{}</html>\n",
            words.language().code(),
            text("title", "", &title),
            include_str!("report.css"),
            element("body", "", &body.concat()),
        )
    }

    fn section(&self, title: &str, html: &str) -> String {
        if html.is_empty() { String::new() } else { text("h2", "", &self.words.get(title)) + html }
    }

    fn overview(&self) -> String {
        let rows = [report::overview(self.examination.statistics()), report::capture(self.description)].concat();
        let rows = rows.iter().map(|(label, cell)| (self.words.say(label), self.words.cell(cell)));
        let files = (0..BROADCAST)
            .filter_map(|address| Some(format!("{address}: {}", self.examination.slave(address)?.file()?)));
        let files = Some(files.collect::<Vec<_>>().join(", ")).filter(|list| !list.is_empty());
        let rows = rows.chain(files.map(|list| (self.words.get("gsd-title"), list)));
        element(
            "table",
            "",
            &rows
                .map(|(label, value)| element("tr", "", &(text("th", "", &label) + &text("td", "", &value))))
                .collect::<String>(),
        )
    }

    fn cause(&self, cause: &Cause) -> String {
        let words = self.words;
        let steps: String = cause.steps.iter().map(|step| text("li", "", &words.say(step))).collect();
        let findings: String = self.assessment.findings_of(cause).map(|finding| self.finding(finding)).collect();
        let count = words.say(&Text::new("cause-findings").with("count", cause.findings.len()));
        let parts = [
            text("h3", "", &words.say(&cause.headline)),
            text("p", "muted", &self.cause_heading(cause)),
            text("p", "", &words.say(&cause.evidence_text())),
            element("ol", "", &steps),
            cause.doubt().map(|doubt| text("p", "", &words.say(&doubt))).unwrap_or_default(),
            element("details", "", &(text("summary", "", &count) + &findings)),
        ];
        element("div", &format!("cause {}", cause.severity.code()), &parts.concat())
    }

    fn finding(&self, finding: &Finding) -> String {
        let parts = [
            text("h3", "", &self.heading(finding)),
            text("p", "", &self.words.say(&finding.summary)),
            text("p", "", &self.advice(finding)),
            text("p", "muted", &self.evidence(finding)),
        ];
        element("div", &format!("finding {}", finding.severity.code()), &parts.concat())
    }

    fn live_list(&self) -> String {
        let statistics = self.examination.statistics();
        let state =
            |address| statistics.participants().find(|station| station.address == address).map(|station| station.state);
        let cell = |address| {
            let (class, symbol) = state(address).map_or(("", ""), look);
            text("span", class, &format!("{address}{symbol}"))
        };
        let used = STATES.into_iter().filter(|&state| statistics.participants().any(|station| station.state == state));
        let key = used
            .map(|state| text("span", look(state).0, &format!("{} {}", look(state).1, self.words.say(&state.label()))));
        element("div", "live", &(0..BROADCAST).map(cell).collect::<String>())
            + &element("p", "key", &key.collect::<String>())
    }

    fn table(&self, table: &Table) -> String {
        let row = |tag: &str, cells: Vec<String>| {
            let cells = table
                .columns
                .iter()
                .zip(cells)
                .map(|(column, cell)| text(tag, if column.numeric { "number" } else { "" }, &cell));
            element("tr", "", &cells.collect::<String>())
        };
        let heading = row("th", table.columns.iter().map(|column| self.words.say(&column.title)).collect());
        let rows: String = table
            .rows
            .iter()
            .map(|cells| row("td", cells.iter().map(|cell| self.words.cell(cell)).collect()))
            .collect();
        if rows.is_empty() {
            return rows;
        }
        let body = element("table", "", &(element("thead", "", &heading) + &element("tbody", "", &rows)));
        text("h3", "", &self.words.say(&table.title)) + &element("div", "wide", &body)
    }

    fn plots(&self, courses: &Courses) -> String {
        let statistics = self.examination.statistics();
        let figure = |course: pbscope_decode::analysis::Course| {
            let id = if course.role == Role::Master { "report-rotation" } else { "report-cycle" };
            let caption = self.words.say(&Text::new(id).with("station", self.station(course.address)));
            element(
                "figure",
                "",
                &(text("figcaption", "", &caption) + &plot::svg(&course, self.findings(), statistics, self.words)),
            )
        };
        let figures: String = courses.all(plot::STRETCHES).map(figure).collect();
        if figures.is_empty() {
            return figures;
        }
        let notices = statistics.has_estimated_times().then(|| text("p", "muted", &self.words.get("notice-estimated")));
        text("p", "muted", &self.words.get("report-plots"))
            + &notices.unwrap_or_default()
            + &element("div", "plots", &figures)
    }
}
