//! The Jupyter kernel, after version 5.3 of Jupyter's messaging specification.
//!
//! Cells run on a thread of their own, so that the kernel hears an interrupt on either channel while
//! one runs. Other requests on the shell channel wait their turn. Every request is enclosed in the
//! statuses busy and idle, which is how a client knows that all of its output has come.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, sync_channel};
use std::sync::{Arc, Mutex};

use jupyter_protocol::ConnectionInfo;
use serde_json::{Value as Json, json};

use super::history::History;
use super::relay::{Relay, bundle, capped};
use super::replies;
use super::wire::{Channel, Request, Sockets, TICK, broken};
use crate::formats::output::abandon;
use crate::model::error::{Error, Result};
use crate::model::monitor::{Monitor, lock};
use crate::script::output::Event;
use crate::script::session::Session;
use crate::script::values::value::Value;
use crate::text::words::quoted;

/// A cell that prints faster than this many lines a tick has to wait.
const BACKLOG: usize = 1 << 14;

/// The channel on which a request came, and on which it is answered.
#[derive(Clone, Copy)]
enum Route {
    Shell,
    Control,
}

struct Kernel {
    sockets: Sockets,
    /// The requests that came on the shell channel while a cell ran.
    waiting: VecDeque<Request>,
    session: Arc<Mutex<Session>>,
    monitor: Monitor,
    outputs: Receiver<Event>,
    /// Set by SIGINT, which some front ends send in place of a message.
    signalled: Arc<AtomicBool>,
    history: History,
}

/// Serves one notebook, on the addresses in its connection file, until it is told to shut down.
pub(crate) fn serve(path: &Path, signalled: Arc<AtomicBool>) -> Result<()> {
    let info = read_connection_file(path).map_err(|error| error.in_file(path))?;
    let mut builder = tokio::runtime::Builder::new_current_thread();
    let runtime = builder.enable_all().build().map_err(broken)?;
    runtime.block_on(async {
        #[cfg(unix)]
        tokio::spawn(end_with_parent());
        let sockets = Sockets::bind(&info).await.map_err(broken)?;
        Kernel::new(sockets, signalled).listen().await
    })
}

fn read_connection_file(path: &Path) -> Result<ConnectionInfo> {
    let text = std::fs::read_to_string(path)
        .map_err(|error| Error::io("read the connection file", &error))?;
    let info: ConnectionInfo = serde_json::from_str(&text)
        .map_err(|error| Error::data(format!("not a connection file: {error}")))?;
    if !info.key.is_empty() && info.signature_scheme != "hmac-sha256" {
        let cause = "the only signature scheme supported is hmac-sha256";
        return Err(Error::data(cause));
    }
    Ok(info)
}

/// Ends the kernel if the Jupyter that started it dies, since nothing else would.
#[cfg(unix)]
async fn end_with_parent() {
    let parent = || std::os::unix::process::parent_id().to_string();
    let jupyter = std::env::var("JPY_PARENT_PID").unwrap_or_default();
    if jupyter == parent() {
        while parent() == jupyter {
            tokio::time::sleep(10 * TICK).await;
        }
        abandon(1)
    }
}

impl Kernel {
    fn new(sockets: Sockets, signalled: Arc<AtomicBool>) -> Self {
        let (sender, outputs) = sync_channel(BACKLOG);
        // The receiver outlives every cell, so a send cannot fail while anyone listens.
        let session = Session::with_events(move |event| drop(sender.send(event)));
        session.assist().set_calls_aside();
        Self {
            sockets,
            waiting: VecDeque::new(),
            monitor: session.monitor().clone(),
            session: Arc::new(Mutex::new(session)),
            outputs,
            signalled,
            history: History::default(),
        }
    }

    async fn listen(&mut self) -> Result<()> {
        loop {
            while let Some(request) = self.waiting.pop_front() {
                self.on_shell(&request).await?;
            }
            tokio::select! {
                request = self.sockets.control.next() => self.at_once(Route::Control, &request).await?,
                request = self.sockets.shell.next() => self.waiting.push_back(request),
            }
        }
    }

    fn channel(&mut self, route: Route) -> &mut Channel {
        match route {
            Route::Shell => &mut self.sockets.shell,
            Route::Control => &mut self.sockets.control,
        }
    }

    async fn begin(&mut self, request: &Request) -> Result<()> {
        self.sockets.publisher.status("busy", request).await
    }

    async fn finish(&mut self, route: Route, request: &Request, reply: Json) -> Result<()> {
        // The messages of comms are the only ones that ask for no reply.
        if request.kind().ends_with("_request") {
            self.channel(route).reply(request, reply).await;
        }
        self.sockets.publisher.status("idle", request).await
    }

    /// Answers a request that does not need the session, and so can be answered while a cell runs.
    async fn at_once(&mut self, route: Route, request: &Request) -> Result<()> {
        self.begin(request).await?;
        let reply = match request.kind() {
            "interrupt_request" => {
                self.monitor.interrupt();
                json!({ "status": "ok" })
            }
            "kernel_info_request" => replies::kernel_info(),
            "history_request" => json!({ "status": "ok", "history": self.history.answer(request) }),
            "comm_info_request" => json!({ "status": "ok", "comms": {} }),
            "comm_open" => {
                // The kernel has no targets, and a client must be told so.
                let content = json!({ "comm_id": request.content["comm_id"], "data": {} });
                let publisher = &mut self.sockets.publisher;
                publisher.send("comm_close", content, request).await?;
                Json::Null
            }
            "shutdown_request" => return self.shut_down(route, request).await,
            kind => {
                let cause = format!("the kernel does not take {} here", quoted(kind));
                replies::failure(&Error::argument(cause))
            }
        };
        self.finish(route, request, reply).await
    }

    async fn shut_down(&mut self, route: Route, request: &Request) -> Result<()> {
        let reply = json!({ "status": "ok", "restart": request.flag("restart", false) });
        // Other clients learn of it from the published copy.
        let copy = reply.clone();
        let publisher = &mut self.sockets.publisher;
        publisher.send("shutdown_reply", copy, request).await?;
        self.finish(route, request, reply).await?;
        tokio::time::sleep(TICK).await;
        abandon(0)
    }

    async fn on_shell(&mut self, request: &Request) -> Result<()> {
        match request.kind() {
            "execute_request" => self.on_cell(request).await,
            _ => self.on_question(request).await,
        }
    }

    /// Answers a request of the shell channel that runs no code.
    async fn on_question(&mut self, request: &Request) -> Result<()> {
        let answer = match request.kind() {
            "complete_request" => replies::complete,
            "inspect_request" => replies::inspect,
            "is_complete_request" => replies::is_complete,
            _ => return self.at_once(Route::Shell, request).await,
        };
        self.begin(request).await?;
        let reply = answer(&lock(&self.session), request);
        self.finish(Route::Shell, request, reply).await
    }

    async fn on_cell(&mut self, request: &Request) -> Result<()> {
        self.begin(request).await?;
        let mut reply = self.execute(request).await?;
        let count = self.history.count();
        reply["execution_count"] = json!(count);
        let stops = request.flag("stop_on_error", true) && !request.flag("silent", false);
        if reply["status"] == "ok" || !stops {
            return self.finish(Route::Shell, request, reply).await;
        }
        // The queue is emptied before the reply, so that nothing sent in answer to it is aborted.
        while let Ok(request) = tokio::time::timeout(TICK, self.sockets.shell.next()).await {
            self.waiting.push_back(request);
        }
        self.finish(Route::Shell, request, reply).await?;
        for request in &std::mem::take(&mut self.waiting) {
            if request.kind() == "execute_request" {
                self.begin(request).await?;
                let reply = json!({ "status": "aborted", "execution_count": count });
                self.finish(Route::Shell, request, reply).await?;
            } else {
                self.on_question(request).await?;
            }
        }
        Ok(())
    }

    /// Runs a cell, publishes what it shows, and gives its reply.
    async fn execute(&mut self, request: &Request) -> Result<Json> {
        let code = request.code();
        let is_silent = request.flag("silent", false);
        let is_stored = request.flag("store_history", true) && !is_silent;
        if is_stored {
            self.history.push(code);
        }
        let count = self.history.count();
        // An interrupt that came while nothing ran is not meant for this cell.
        self.monitor.resume();
        self.signalled.store(false, Relaxed);
        let mut relay = Relay::new(request, is_silent);
        let input = json!({ "code": code, "execution_count": count });
        (relay.send("execute_input", input, &mut self.sockets.publisher)).await?;

        let mut payload = Vec::new();
        let help = lock(&self.session).assist().help(code);
        let outcome = match help {
            // Front ends show a page of help as they show IPython's.
            Some(help) => help.map(|text| {
                let data = json!({ "text/plain": text });
                payload.push(json!({ "source": "page", "start": 0, "data": data }));
                None
            }),
            None => {
                let outcome = self.run(format!("cell {count}"), code, &mut relay).await?;
                outcome.map(|value| Some(value).filter(|value| !value.is_unit()))
            }
        };
        let publisher = &mut self.sockets.publisher;
        match outcome {
            Ok(None) => {}
            Ok(Some(value)) => {
                if is_stored {
                    self.history.set_output(capped(value.to_string()));
                }
                let data = bundle(&value);
                let result = json!({ "execution_count": count, "data": data, "metadata": {} });
                relay.send("execute_result", result, publisher).await?;
            }
            Err(error) => {
                let content = replies::error_content(&error);
                relay.send("error", content, publisher).await?;
                return Ok(replies::failure(&error));
            }
        }
        let values = self.user_expressions(request).await?;
        Ok(json!({ "status": "ok", "payload": payload, "user_expressions": values }))
    }

    /// The values that a client wants beside a cell's own, as for a view of the variables.
    async fn user_expressions(&mut self, request: &Request) -> Result<Json> {
        let mut values = json!({});
        let expressions = request.content["user_expressions"].as_object();
        for (name, code) in expressions.into_iter().flatten() {
            let code = code.as_str().unwrap_or_default();
            let mut relay = Relay::new(request, true);
            values[name] = match self.run(name.clone(), code, &mut relay).await? {
                Ok(value) => json!({ "status": "ok", "data": bundle(&value), "metadata": {} }),
                Err(error) => replies::failure(&error),
            };
        }
        Ok(values)
    }

    /// Runs `code` while listening. The outer error is the connection's, and the inner the code's.
    async fn run(
        &mut self,
        name: String,
        code: &str,
        relay: &mut Relay<'_>,
    ) -> Result<Result<Value>> {
        let session = self.session.clone();
        let code = code.to_owned();
        let mut work = tokio::task::spawn_blocking(move || lock(&session).eval_named(name, &code));
        loop {
            let mut outcome = None;
            tokio::select! {
                done = &mut work => outcome = Some(done.map_err(broken)?),
                request = self.sockets.control.next() => self.at_once(Route::Control, &request).await?,
                request = self.sockets.shell.next() => match request.kind() {
                    "interrupt_request" => self.at_once(Route::Shell, &request).await?,
                    _ => self.waiting.push_back(request),
                },
                () = tokio::time::sleep(TICK) => {}
            }
            if self.signalled.swap(false, Relaxed) {
                self.monitor.interrupt();
            }
            let publisher = &mut self.sockets.publisher;
            let outputs = self.outputs.try_iter().take(BACKLOG).collect();
            relay.outputs(outputs, publisher).await?;
            relay.progress(self.monitor.progress(), publisher).await?;
            if let Some(outcome) = outcome {
                return Ok(outcome);
            }
        }
    }
}
