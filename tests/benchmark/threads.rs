//! What a second thread gains, and what it costs when no core is free for it.

use std::process::Command;

use crate::clustering::JUDGED;
use crate::measure::{Bench, best, script_of, stages, works};
use crate::report::{Target, figure, header, row, skip};

const SYNTHETIC: &str = "folksonomy 467,000";

pub fn threads(bench: &Bench) {
    header(&[
        "Hypergraph",
        "Method",
        "1 thread s",
        "2 threads s",
        "Ratio",
        "Target",
    ]);
    for method in ["spectral", "exact"] {
        for name in JUDGED {
            let [one, two] =
                [1, 2].map(|threads| bench.time_cluster(script_of(name), method, threads));
            assert_eq!(one.mean, two.mean, "the threads changed the result");
            let ratio = one.seconds / two.seconds;
            let verdict = match (method, name) {
                ("exact", _) => Target::AtLeast(1.4).judge(ratio),
                (_, SYNTHETIC) => Target::AtLeast(1.7).judge(ratio),
                _ => String::new(),
            };
            row(&[
                name,
                method,
                &figure(one.seconds),
                &figure(two.seconds),
                &figure(ratio),
                &verdict,
            ]);
        }
    }
}

/// Threads that wait awake must not take much time from those that have work.
pub fn sharing(bench: &Bench) {
    header(&[
        "Situation",
        "Method",
        "1 thread s",
        "All threads s",
        "Ratio",
        "Target",
    ]);
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let setup = format!("let h = {};", script_of(SYNTHETIC));
    for method in ["spectral", "exact"] {
        let timed = format!("h.cluster(#{{ method: `{method}` }})");
        let job = |threads| bench.job(&setup, &[&timed], threads);
        let compare = |situation: &str, seconds: &dyn Fn(usize) -> f64| {
            let [one, all] =
                [1, cores].map(|threads| best(|| seconds(threads), |&seconds| seconds));
            let verdict = Target::AtMost(1.25).judge(all / one);
            row(&[
                situation,
                method,
                &figure(one),
                &figure(all),
                &figure(all / one),
                &verdict,
            ]);
        };
        compare(&format!("{cores} jobs side by side"), &|threads| {
            slowest((0..cores).map(|_| job(threads)).collect())
        });
        if works(&mut on_one_core(&Command::new("true"))) {
            compare("One job held to one core", &|threads| {
                stages(&mut on_one_core(&job(threads)))[0].seconds
            });
        } else {
            skip("taskset cannot hold a job to one core here");
        }
    }
}

/// Runs all `jobs` at once, and gives the seconds of the slowest.
fn slowest(jobs: Vec<Command>) -> f64 {
    let start = |mut job| std::thread::spawn(move || stages(&mut job)[0].seconds);
    let running: Vec<_> = jobs.into_iter().map(start).collect();
    let seconds = running.into_iter().map(|job| job.join().unwrap());
    seconds.fold(0.0, f64::max)
}

fn on_one_core(job: &Command) -> Command {
    let mut command = Command::new("taskset");
    command
        .args(["-c", "0"])
        .arg(job.get_program())
        .args(job.get_args());
    command.envs(
        job.get_envs()
            .filter_map(|(key, value)| Some((key, value?))),
    );
    command
}
