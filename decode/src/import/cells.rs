//! The cells of a line from a spreadsheet or a CSV export, and the times in them.

/// The cells between the delimiters that stand outside quotes, without their quotes and padding.
pub(super) fn cells(line: &str, delimiter: char) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    let split = line.split(move |letter| {
        quoted ^= letter == '"';
        letter == delimiter && !quoted
    });
    split.map(|cell| cell.trim().trim_matches('"').trim()).filter(move |cell| delimiter != ' ' || !cell.is_empty())
}

/// The nanoseconds in a unit of time.
pub(super) fn unit_ns(unit: &str) -> Option<f64> {
    Some(match unit.to_lowercase().as_str() {
        "s" | "sec" | "seconds" => 1e9,
        "ms" | "msec" | "millis" | "milliseconds" => 1e6,
        // The last is the micro sign of a code page.
        "us" | "µs" | "μs" | "usec" | "micros" | "microseconds" | "\u{fffd}s" => 1e3,
        "ns" | "nanoseconds" => 1.0,
        "ps" | "picoseconds" => 1e-3,
        _ => return None,
    })
}

/// For the heading of a column of times, the nanoseconds in its unit, if it names one.
pub(super) fn time_heading(heading: &str) -> Option<Option<f64>> {
    const NAMES: [&str; 9] = ["time", "timestamp", "t", "ts", "zeit", "zeitstempel", "čas", "cas", "\u{fffd}as"];
    let heading = heading.to_lowercase();
    let words: Vec<_> = heading
        .split(|letter: char| !letter.is_alphabetic() && letter != '\u{fffd}')
        .filter(|word| !word.is_empty())
        .collect();
    let unit = words.iter().rev().find_map(|word| unit_ns(word));
    let named = words.iter().any(|word| NAMES.contains(word)) || unit.is_some() && words.len() == 1;
    (named && !words.iter().any(|word| ["delta", "bit", "bits", "tbit", "diff"].contains(word))).then_some(unit)
}

/// A number with a decimal point or comma, times a unit. Whole seconds since 1970 keep their nanoseconds.
pub(super) fn parse_ns(text: &str, unit_ns: f64) -> Option<i64> {
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    if let (Ok(whole), true, true) =
        (whole.parse::<i64>(), fraction.bytes().all(|byte| byte.is_ascii_digit()), unit_ns >= 1.0)
    {
        let digits = fraction.bytes().take(15);
        let (part, scale) =
            digits.fold((0.0, 1.0), |(part, scale), digit| (part * 10.0 + f64::from(digit - b'0'), scale * 10.0));
        let part = (part * unit_ns / scale).round() as i64;
        return whole.checked_mul(unit_ns as i64)?.checked_add(if text.starts_with('-') { -part } else { part });
    }
    let ns = text.replace(',', ".").parse::<f64>().ok()? * unit_ns;
    (ns.abs() < 9e18).then(|| ns.round() as i64)
}
