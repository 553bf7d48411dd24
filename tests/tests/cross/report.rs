//! The report.

use pbscope_export::Report;
use pbscope_i18n::{Language, Translator};

use crate::script::Script;

#[test]
fn a_report_has_its_parts_needs_nothing_else_and_shows_markup_as_text() {
    let mut script = Script::new();
    script.gsd("a.gsd", "Model_Name = \"<img src=x>\"\nUnit_Diag_Bit(0) = \"</p><script>alert(1)</script> &amp;\"");
    script.description.names.insert(1, "<b>PLC\"".into());
    script.running().times(4, |script| script.token(1, 1)).diagnosis("08 0C 00 01 47 11 02 01");
    let ((examination, courses), words) = (script.examine(), Translator::new(Language::English));
    let html = Report::new(&examination, &script.description, &words).to_html("<i>.rcd", &courses);
    for wanted in [
        "<title>PROFIBUS report: &lt;i&gt;.rcd</title>",
        "Slave 12 “&lt;img src=x&gt;” reports a fault of its own",
        "“&lt;/p&gt;&lt;script&gt;alert(1)&lt;/script&gt; &amp;amp;”",
        "<span class=\"good\">12●</span>",
        "<td>&lt;b&gt;PLC&quot;</td>",
        "Cycle time, station 12 &lt;img src=x&gt;",
    ] {
        assert!(html.contains(wanted), "{wanted} is not in {html}");
    }
    assert_eq!(html.matches("<svg").count(), 2);
    assert!(["<script", "<img", "<b>", "<i>", "http:", "https:", "url("].iter().all(|part| !html.contains(part)));
}
