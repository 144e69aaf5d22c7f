//! Prints figures as Markdown tables.

/// Starts a table. Its rows are then printed with [`row`], or as `| a | b |`.
pub fn header(columns: &[&str]) {
    println!("\n| {} |", columns.join(" | "));
    println!("|{}", "---|".repeat(columns.len()));
}

pub fn row(cells: &[&str]) {
    println!("| {} |", cells.join(" | "));
}

/// A number with three significant digits, or all those before the point.
pub fn figure(number: f64) -> String {
    let decimals = (2.0 - number.abs().log10().floor()).clamp(0.0, 4.0) as usize;
    format!("{number:.decimals$}")
}

/// A whole number with commas between the thousands.
pub fn grouped(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// The value that a figure should reach.
#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
}

impl Target {
    /// A cell that states the target and whether `figure` meets it.
    pub fn judge(self, figure: f64) -> String {
        let verdict = |is_met| if is_met { "met" } else { "missed" };
        match self {
            Self::AtLeast(least) => format!("at least {least}: {}", verdict(figure >= least)),
            Self::AtMost(most) => format!("at most {most}: {}", verdict(figure <= most)),
        }
    }
}

/// Says, apart from the tables, why a comparison is left out.
pub fn skip(reason: &str) {
    eprintln!("skipped: {reason}");
}
