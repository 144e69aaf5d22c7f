//! The benchmark: `cargo bench`, or `cargo bench -- SECTION...` for some sections only.
//!
//! Each section prints Markdown tables, with the targets. `docs/performance.md` and the pages that it
//! names quote them, and `docs/data.md` lists the data.

mod building;
mod clustering;
mod correlation;
mod growth;
mod interrupts;
mod measure;
mod peers;
mod python;
mod quality;
mod report;
#[path = "../suite/known/rows.rs"]
mod rows;
mod scale;
mod tables;
mod threads;

use std::time::Instant;

use measure::Bench;

/// The command's allocator, since the timed scripts run in this program.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A section's name, and the function that measures and prints it.
type Section = (&'static str, fn(&Bench));

const SECTIONS: &[Section] = &[
    ("clustering", clustering::clustering),
    ("modules", quality::speed::modules),
    ("communities", quality::speed::communities),
    ("quality", quality::quality),
    ("chance", quality::chance::chance),
    ("groups", quality::groups::groups),
    ("seeds", quality::own_data::seeds),
    ("samples", quality::own_data::samples),
    ("growth", growth::growth),
    ("interrupts", interrupts::interrupts),
    ("threads", threads::threads),
    ("sharing", threads::sharing),
    ("schype", peers::schype),
    ("builders", building::builders),
    ("correlation", correlation::correlation),
    ("readers", building::readers),
    ("tables", tables::tables),
    ("scale", scale::scale),
    ("python", python::python),
];

/// Sections that take a quarter of an hour by themselves, and so run only when they are named.
const ON_REQUEST: &[Section] = &[("long", scale::long)];

fn main() {
    let arguments = std::env::args().skip(1);
    let arguments: Vec<String> = arguments.filter(|word| word != "--bench").collect();
    if let [flag, job] = &arguments[..]
        && flag == "--job"
    {
        return measure::run_job(job);
    }
    let all = || SECTIONS.iter().chain(ON_REQUEST);
    let named = |wanted: &String| {
        let names: Vec<&str> = all().map(|(name, _)| *name).collect();
        let found = all().find(|(name, _)| name == wanted);
        *found.unwrap_or_else(|| panic!("there is no section {wanted:?}, only {names:?}"))
    };
    let mut chosen: Vec<Section> = arguments.iter().map(named).collect();
    if chosen.is_empty() {
        chosen = SECTIONS.to_vec();
    }
    let bench = Bench::new();
    for (name, section) in chosen {
        println!("\n## {name}");
        let start = Instant::now();
        section(&bench);
        eprintln!("({name} took {} s)", start.elapsed().as_secs());
    }
}
