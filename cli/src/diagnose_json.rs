//! What is wrong, as `diagnose --format json` prints it. Programs rely on these keys.

use pbscope_decode::analysis::report::Names;
use pbscope_decode::analysis::{Assessment, Examination, Finding};
use pbscope_decode::files::Description;
use pbscope_decode::time::Timebase;
use pbscope_i18n::Translator;
use serde_json::{Value, json};

pub(crate) fn report(
    assessment: &Assessment,
    examination: &Examination,
    description: &Description,
    words: &Translator,
) -> Value {
    let statistics = examination.statistics();
    let names = examination.names(description);
    let mut causes = Vec::new();
    for cause in &assessment.causes {
        let mut keys = pbscope_export::cause_json(cause, words);
        keys.insert("first_frame".into(), cause.first.no.0.into());
        keys.insert("first_time_ns".into(), statistics.timebase().at(cause.first.time_bits).ns().into());
        keys.insert("findings".into(), cause.findings.clone().into());
        causes.push(keys);
    }
    let findings = assessment.findings.iter().map(|own| finding(own, &names, statistics.timebase(), words));
    json!({
        "severity": assessment.verdict.severity.code(),
        "verdict": words.say(&assessment.verdict.text),
        "frames": statistics.frames(),
        "causes": causes,
        "findings": findings.collect::<Value>(),
    })
}

fn finding(finding: &Finding, names: &Names, timebase: &Timebase, words: &Translator) -> Value {
    let first = finding.frames.first();
    json!({
        "code": finding.code.code(),
        "severity": finding.severity.code(),
        "station": finding.station,
        "name": finding.station.and_then(|address| names.get(&address)),
        "count": finding.count,
        "first_frame": first.map(|mark| mark.no.0),
        "first_time_ns": first.and_then(|mark| timebase.at(mark.time_bits).ns()),
        "summary": words.say(&finding.summary),
        "advice": words.say(&finding.advice),
        "frames": finding.frames.iter().map(|mark| mark.no.0).collect::<Value>(),
    })
}
