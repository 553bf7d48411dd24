//! The verb `ports`.

use pbscope_decode::text::Text;
use serde_json::{Value, json};

use crate::arguments::{Ports, ReportFormat};
use crate::console::{Console, Outcome, print};
use crate::table;

pub(crate) fn run(options: &Ports, console: &Console) -> Outcome {
    let ports = pbscope_net::serial::ports();
    if ports.is_empty() {
        console.notice(Text::new("serial-none"));
    }
    let paths = ports.iter().map(|port| {
        (port.path.display().to_string(), port.stable_path.as_ref().map(|path| path.display().to_string()))
    });
    print(&match options.format {
        ReportFormat::Text => {
            let rows: Vec<_> = paths.map(|(path, stable)| vec![path, stable.unwrap_or_default()]).collect();
            table::aligned(&rows, &[false, false])
        }
        ReportFormat::Json => {
            let ports: Value = paths.map(|(path, stable)| json!({ "path": path, "stable_path": stable })).collect();
            format!("{:#}\n", json!({ "ports": ports }))
        }
    })
}
