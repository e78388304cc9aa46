//! Bugs found against time, drawn from the table that `race` printed.

use std::fmt::Write;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/generated");
/// The time that both tools had for a bug, in milliseconds.
const LIMIT: f64 = 2000.0;
const STYLE: &str =
    "text{font:13px system-ui,sans-serif;fill:#667085}path{fill:none;stroke:#98a2b3}.grid{stroke-opacity:.3}";

pub fn run() {
    let page = std::fs::read_to_string(format!("{FOLDER}/redex.md")).expect("the table is stored");
    let rows: Vec<Vec<&str>> = page
        .lines()
        .filter(|line| line.starts_with("| "))
        .skip(1)
        .map(|row| row.split(" | ").collect())
        .collect();
    let x = |time: f64| 50.0 + 120.0 * (time.max(0.1).log10() + 1.0);
    let y = |count: usize| 250.0 - 210.0 * count as f64 / rows.len() as f64;
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 720 300\" width=\"720\" role=\"img\"><style>{STYLE}</style>\n\
         <text x=\"50\" y=\"20\">Bugs of Redex's benchmark that are found, of {}, within up to 2 s on one core</text>\n",
        rows.len()
    );
    for (time, label) in [(0.1, "0.1 ms"), (1.0, "1 ms"), (10.0, "10 ms"), (100.0, "0.1 s"), (1000.0, "1 s")]
    {
        _ = writeln!(
            svg,
            "<path class=\"grid\" d=\"M{0:.0} 40V250\"/><text x=\"{0:.0}\" y=\"270\" text-anchor=\"middle\">{label}</text>",
            x(time)
        );
    }
    for count in (0..=rows.len()).step_by(10) {
        _ = writeln!(
            svg,
            "<path class=\"grid\" d=\"M50 {0:.0}H{1:.0}\"/><text x=\"42\" y=\"{0:.0}\" dy=\"4\" text-anchor=\"end\">{count}</text>",
            y(count),
            x(LIMIT)
        );
    }
    for (tool, column, colour) in [("alphagamma", 1, "#2f6fde"), ("PLT Redex", 3, "#d9730d")] {
        let mut times: Vec<f64> =
            rows.iter().filter_map(|row| row[column].parse().ok()).filter(|time| *time <= LIMIT).collect();
        times.sort_by(f64::total_cmp);
        let steps: String =
            times.iter().zip(1..).map(|(time, count)| format!("H{:.1}V{:.1}", x(*time), y(count))).collect();
        let (end, found) = (x(LIMIT), times.len());
        _ = writeln!(svg, "<path style=\"stroke:{colour};stroke-width:2.5\" d=\"M50 250{steps}H{end:.0}\"/>");
        _ = writeln!(
            svg,
            "<text style=\"fill:{colour};font-weight:600\" x=\"{:.0}\" y=\"{:.0}\">{tool}: {found}</text>",
            end + 8.0,
            y(found) + 4.0
        );
    }
    std::fs::write(format!("{FOLDER}/redex.svg"), svg + "</svg>\n").expect("the folder can be written");
}
