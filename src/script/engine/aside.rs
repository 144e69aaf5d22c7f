//! Runs a call on a thread of its own, so that a notebook need not wait for it after an interrupt.
//!
//! Our own loops look for an interrupt. The sorts, parsers and writers of libraries do not, and nor
//! does a read from a pipe. The command simply ends, but a notebook has variables to keep. So there
//! the script only waits for a call, and leaves one that is slow to stop to end by itself. Such a call
//! says nothing more, and replaces no file.
//!
//! A thread costs far more than most calls. So a call that was quick at the same place in the cell,
//! as in a loop, runs on the script's own.

use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use rhai::{Dynamic, NativeCallContext};

use super::stack::on_script_stack;
use crate::model::error::Error;
use crate::script::host::Host;
use crate::script::registry::{Call, Failure, Function};

const TICK: Duration = Duration::from_millis(20);

/// How long a call has to stop by itself. Python's own wait for a script is longer.
const PATIENCE: Duration = Duration::from_millis(250);

const QUICK: Duration = Duration::from_millis(10);

/// Calls `function` from a script. `uses_engine` if it may call script code without being given any.
pub(super) fn call(
    function: &'static Function,
    uses_engine: bool,
    host: &Arc<Host>,
    context: &NativeCallContext<'_>,
    arguments: &mut [&mut Dynamic],
) -> Result<Dynamic, Failure> {
    let here = Call {
        host,
        monitor: &host.monitor,
        context,
    };
    if !host.sets_calls_aside()
        || uses_engine
        || arguments.iter().any(|argument| argument.is_fnptr())
    {
        return (function.run)(&here, arguments);
    }
    let site = (std::ptr::from_ref(function).addr(), context.call_position());
    let start = Instant::now();
    let outcome = match host.was_quick(site) {
        true => (function.run)(&here, arguments),
        false => aside(function, host, arguments),
    };
    host.set_quick(site, start.elapsed() < QUICK);
    outcome
}

fn aside(
    function: &'static Function,
    host: &Arc<Host>,
    arguments: &[&mut Dynamic],
) -> Result<Dynamic, Failure> {
    let mut arguments: Vec<Dynamic> = arguments.iter().map(|it| it.flatten_clone()).collect();
    let monitor = host.monitor.apart();
    let (sender, receiver) = channel();
    let (their_host, their_monitor) = (host.clone(), monitor.clone());
    let work = move || Ok(function.run_alone(&their_host, &their_monitor, &mut arguments));
    // Nobody may be waiting any more.
    let thread =
        std::thread::Builder::new().spawn(move || drop(sender.send(on_script_stack(work))));
    thread.map_err(|error| Error::io("start a thread", &error))?;
    while !host.monitor.is_interrupted() {
        match receiver.recv_timeout(TICK) {
            Ok(outcome) => return outcome?,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Error::internal(&"a call gave no answer").into());
            }
        }
    }
    monitor.interrupt();
    // Mostly it stops at once, and its memory is free before the next cell starts.
    receiver
        .recv_timeout(PATIENCE)
        .unwrap_or_else(|_| Err(Error::interrupted()))?
}
