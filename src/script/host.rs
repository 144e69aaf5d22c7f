//! What a session shares with its bindings: output, parameters, the files read, and how to stop.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use rhai::{Dynamic, EvalAltResult, Position};

use super::output::Event;
use super::params::Params;
use crate::model::error::{Error, ErrorKind, Result};
use crate::model::monitor::{Monitor, Remark, lock};
use crate::picture::report::inputs::Input;

pub(super) struct Host {
    pub monitor: Monitor,
    pub output: Arc<dyn Fn(Event) + Send + Sync>,
    pub state: Mutex<State>,
    /// Whether calls run on threads that can be left behind, for a process that outlives an interrupt.
    sets_calls_aside: AtomicBool,
    /// Shared with the monitor's listener.
    evaluation: Arc<Mutex<Evaluation>>,
}

#[derive(Default)]
pub(super) struct State {
    pub params: Params,
    pub script_dir: Option<PathBuf>,
    pub inputs: Vec<Input>,
    pub is_strict: bool,
}

/// What lasts for one script or cell.
#[derive(Default)]
struct Evaluation {
    /// The notes given so far, so that a loop does not repeat them.
    said: foldhash::HashSet<Remark>,
    has_warned: bool,
    /// The bindings that are running, outermost first. There are several if one calls a closure.
    running: Vec<Running>,
    /// The value or the error with which the script must end.
    halt: Option<Result<Dynamic>>,
    /// The places whose last call was quick.
    quick: foldhash::HashSet<Site>,
}

/// A function's address, and the place where a script calls it.
type Site = (usize, Position);

struct Running {
    name: &'static str,
    has_warned_of_closure: bool,
}

impl Host {
    pub fn new(output: impl Fn(Event) + Send + Sync + 'static) -> Self {
        let output: Arc<dyn Fn(Event) + Send + Sync> = Arc::new(output);
        let evaluation: Arc<Mutex<Evaluation>> = Arc::default();
        let listener = {
            let output = output.clone();
            let evaluation = evaluation.clone();
            move |remark: Remark| {
                let mut evaluation = lock(&evaluation);
                evaluation.has_warned |= remark.is_warning();
                let is_new = evaluation.said.insert(remark.clone());
                drop(evaluation);
                if is_new {
                    output(Event::Remark(remark));
                }
            }
        };
        Self {
            monitor: Monitor::with_remarks(listener),
            output,
            state: Mutex::default(),
            sets_calls_aside: AtomicBool::new(false),
            evaluation,
        }
    }

    #[cfg(feature = "cli")]
    pub fn set_calls_aside(&self) {
        self.sets_calls_aside.store(true, Relaxed);
    }

    pub fn sets_calls_aside(&self) -> bool {
        self.sets_calls_aside.load(Relaxed)
    }

    pub fn was_quick(&self, site: Site) -> bool {
        lock(&self.evaluation).quick.contains(&site)
    }

    pub fn set_quick(&self, site: Site, is_quick: bool) {
        let quick = &mut lock(&self.evaluation).quick;
        match is_quick {
            true => quick.insert(site),
            false => quick.remove(&site),
        };
    }

    /// Runs the body of the binding `name`. In a strict run, a warning from it ends the script.
    pub fn run_binding<T>(
        &self,
        name: &'static str,
        body: impl FnOnce() -> Result<T, Box<EvalAltResult>>,
    ) -> Result<T, Box<EvalAltResult>> {
        lock(&self.evaluation).running.push(Running {
            name,
            has_warned_of_closure: false,
        });
        let outcome = body();
        lock(&self.evaluation).running.pop();
        match self.check_strict() {
            Err(error) => Err(self.halt(Err(error))),
            Ok(()) => outcome,
        }
    }

    /// Fails if the run is strict and there has been a warning.
    pub fn check_strict(&self) -> Result<()> {
        let has_warned = lock(&self.evaluation).has_warned;
        if has_warned && lock(&self.state).is_strict {
            let error = Error::new(ErrorKind::Script, "stopped at a warning, as --strict asks");
            return Err(error.with_hint("mend its cause, or run without --strict"));
        }
        Ok(())
    }

    /// Warns if the script code that is running is a closure which one of our functions has called,
    /// as `with_column` does for each row. One call of that function warns only once.
    pub fn warn_in_closure(&self, warning: impl FnOnce() -> String) {
        let mut evaluation = lock(&self.evaluation);
        let caller = evaluation.running.last_mut();
        if let Some(caller) = caller.filter(|caller| !caller.has_warned_of_closure) {
            caller.has_warned_of_closure = true;
            let name = caller.name;
            drop(evaluation);
            self.monitor.warn(format!("{name}: {}", warning()));
        }
    }

    /// Ends the script with `outcome`, in a way that `try` cannot undo.
    ///
    /// Rhai lets a script catch even a termination once it has passed through a function such as
    /// `map`. So the outcome is kept here, and the interrupt stops whatever would run next.
    pub fn halt(&self, outcome: Result<Dynamic>) -> Box<EvalAltResult> {
        let token = outcome
            .clone()
            .map_or_else(Dynamic::from, |_| Dynamic::UNIT);
        lock(&self.evaluation).halt.get_or_insert(outcome);
        self.monitor.interrupt();
        EvalAltResult::ErrorTerminated(token, Position::NONE).into()
    }

    /// Makes ready for the next script or cell, and gives what [`Self::halt`] has kept.
    pub fn end_evaluation(&self) -> Option<Result<Dynamic>> {
        self.monitor.resume();
        std::mem::take(&mut *lock(&self.evaluation)).halt
    }

    /// The files that have been read, as reports and saved clusterings list them.
    pub fn input_lines(&self, monitor: &Monitor) -> Result<Vec<String>> {
        let inputs = lock(&self.state).inputs.clone();
        Input::lines(&inputs, monitor)
    }

    /// Records a file for reports to list, and returns it.
    pub fn input<'a>(&self, path: &'a Path) -> &'a Path {
        let input = Input::of_file(path);
        let inputs = &mut lock(&self.state).inputs;
        if path.exists() && !inputs.contains(&input) {
            inputs.push(input);
        }
        path
    }
}
