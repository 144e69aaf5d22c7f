//! The Jupyter kernel. Cells run on a thread of their own, so that control messages are always heard.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, sync_channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use jupyter_protocol::{
    ConnectionInfo, ExecuteRequest, JupyterMessage, JupyterMessageContent as Content,
};
use jupyter_zmq_client::{self as zmq, KernelShellConnection};
use serde_json::{Value as Json, json};

use super::relay::{Publisher, Relay, broken, bundle, message};
use crate::model::error::{Error, ErrorKind, Result};
use crate::model::monitor::Monitor;
use crate::model::monitor::lock;
use crate::script::output::Output;
use crate::script::session::Session;

const TICK: Duration = Duration::from_millis(50);
/// A cell that prints faster than this many lines a tick has to wait.
const BACKLOG: usize = 1 << 14;

struct Kernel {
    shell: KernelShellConnection,
    control: KernelShellConnection,
    publisher: Publisher,
    session: Arc<Mutex<Session>>,
    monitor: Monitor,
    outputs: Receiver<Output>,
    /// Set by SIGINT, which some front ends send in place of a message.
    signalled: Arc<AtomicBool>,
    count: usize,
    /// The numbered code of earlier cells.
    history: Vec<(usize, String)>,
}

/// Serves one notebook, on the addresses in its connection file, until it is told to shut down.
pub(crate) fn serve(path: &Path, signalled: Arc<AtomicBool>) -> Result<()> {
    let text = std::fs::read_to_string(path)
        .map_err(|error| Error::io("read the connection file", &error).in_file(path))?;
    let info: ConnectionInfo = serde_json::from_str(&text)
        .map_err(|error| Error::data(format!("not a connection file: {error}")).in_file(path))?;
    if !info.key.is_empty() && info.signature_scheme != "hmac-sha256" {
        return Err(
            Error::data("the only signature scheme supported is hmac-sha256").in_file(path),
        );
    }
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()
        .map_err(broken)?;
    runtime.block_on(async {
        let id = JupyterMessage::new(jupyter_protocol::Status::idle(), None)
            .header
            .session;
        let mut heartbeat = zmq::create_kernel_heartbeat_connection(&info)
            .await
            .map_err(broken)?;
        tokio::spawn(async move {
            loop {
                if heartbeat.single_heartbeat().await.is_err() {
                    tokio::time::sleep(TICK).await;
                }
            }
        });
        #[cfg(unix)]
        tokio::spawn(end_with_parent());
        let _stdin = zmq::create_kernel_stdin_connection(&info, &id)
            .await
            .map_err(broken)?;
        let (sender, outputs) = sync_channel(BACKLOG);
        // The receiver outlives every cell, so a send cannot fail while anyone listens.
        let session = Session::with_output(move |output| drop(sender.send(output)));
        let mut kernel = Kernel {
            publisher: Publisher(
                zmq::create_kernel_iopub_connection(&info, &id)
                    .await
                    .map_err(broken)?,
            ),
            control: zmq::create_kernel_control_connection(&info, &id)
                .await
                .map_err(broken)?,
            shell: zmq::create_kernel_shell_connection(&info, &id)
                .await
                .map_err(broken)?,
            monitor: session.monitor().clone(),
            session: Arc::new(Mutex::new(session)),
            outputs,
            signalled,
            count: 0,
            history: Vec::new(),
        };
        loop {
            tokio::select! {
                request = next(&mut kernel.control) => kernel.on_control(&request).await,
                request = next(&mut kernel.shell) => kernel.on_shell(&request).await?,
            }
        }
    })
}

/// Ends the kernel if the Jupyter that started it dies, since nothing else would.
#[cfg(unix)]
async fn end_with_parent() {
    let parent = || std::os::unix::process::parent_id().to_string();
    if let Some(jupyter) = std::env::var("JPY_PARENT_PID")
        .ok()
        .filter(|id| *id == parent())
    {
        while parent() == jupyter {
            tokio::time::sleep(Duration::from_millis(500)).await;
        }
        crate::formats::output::abandon(1)
    }
}

/// The next message whose signature is right. Others are dropped unanswered.
async fn next(connection: &mut KernelShellConnection) -> JupyterMessage {
    loop {
        match connection.read().await {
            Ok(request) => return request,
            Err(error) => {
                eprintln!("hcscript kernel: dropped a message: {error}");
                tokio::task::yield_now().await;
            }
        }
    }
}

/// Answers `request`. A client that has gone away is no reason to stop.
async fn reply(connection: &mut KernelShellConnection, request: &JupyterMessage, content: Json) {
    let kind = request.header.msg_type.replace("_request", "_reply");
    if let Err(error) = connection.send(message(&kind, content, request)).await {
        eprintln!("hcscript kernel: could not answer: {error}");
    }
}

fn kernel_info() -> Json {
    let version = env!("CARGO_PKG_VERSION");
    json!({
        "status": "ok",
        "protocol_version": "5.3",
        "implementation": "hcscript",
        "implementation_version": version,
        "language_info": {
            // Of the languages that editors know, JavaScript is nearest: Rust's mode takes #{ for an attribute.
            "name": "rhai", "version": "1", "mimetype": "text/javascript", "file_extension": ".rhai",
            "pygments_lexer": "rust", "codemirror_mode": "javascript", "nbconvert_exporter": "script",
        },
        "banner": format!("hcscript {version}"),
        "help_links": [],
    })
}

/// Jupyter counts a cursor in characters.
fn byte_at(code: &str, cursor: usize) -> usize {
    code.char_indices()
        .nth(cursor)
        .map_or(code.len(), |place| place.0)
}

impl Kernel {
    async fn on_control(&mut self, request: &JupyterMessage) {
        match &request.content {
            Content::InterruptRequest(_) => {
                self.monitor.interrupt();
                reply(&mut self.control, request, json!({ "status": "ok" })).await;
            }
            Content::KernelInfoRequest(_) => reply(&mut self.control, request, kernel_info()).await,
            Content::ShutdownRequest(_) => shut_down(&mut self.control, request).await,
            _ => {}
        }
    }

    async fn on_shell(&mut self, request: &JupyterMessage) -> Result<()> {
        self.publisher.status("busy", request).await?;
        let answer = match &request.content {
            Content::ExecuteRequest(cell) => Some(self.execute(cell, request).await?),
            Content::ShutdownRequest(_) => shut_down(&mut self.shell, request).await,
            content => self.answer(content),
        };
        let has_failed = answer
            .as_ref()
            .is_some_and(|answer| answer["status"] == "error");
        // The queue is emptied before the reply, so that nothing sent in answer to it is aborted.
        let mut waiting = Vec::new();
        if has_failed
            && matches!(&request.content, Content::ExecuteRequest(cell) if cell.stop_on_error && !cell.silent)
        {
            while let Ok(request) = tokio::time::timeout(TICK, next(&mut self.shell)).await {
                waiting.push(request);
            }
        }
        self.finish(request, answer).await?;
        for request in &waiting {
            self.publisher.status("busy", request).await?;
            let aborted = matches!(request.content, Content::ExecuteRequest(_))
                .then(|| json!({ "status": "aborted", "execution_count": self.count }));
            self.finish(request, aborted.or_else(|| self.answer(&request.content)))
                .await?;
        }
        Ok(())
    }

    async fn finish(&mut self, request: &JupyterMessage, answer: Option<Json>) -> Result<()> {
        if let Some(answer) = answer {
            reply(&mut self.shell, request, answer).await;
        }
        self.publisher.status("idle", request).await
    }

    /// The reply to a request that runs no code.
    fn answer(&self, request: &Content) -> Option<Json> {
        let session = lock(&self.session);
        Some(match request {
            Content::KernelInfoRequest(_) => kernel_info(),
            Content::CompleteRequest(request) => {
                let code = &request.code[..byte_at(&request.code, request.cursor_pos)];
                let (start, matches) = session.assist().complete(code);
                let [start, end] = [&code[..start], code].map(|text| text.chars().count());
                json!({ "status": "ok", "matches": matches, "cursor_start": start, "cursor_end": end, "metadata": {} })
            }
            Content::InspectRequest(request) => {
                let help = session
                    .assist()
                    .inspect(&request.code, byte_at(&request.code, request.cursor_pos));
                let data = help
                    .as_ref()
                    .map_or(json!({}), |help| json!({ "text/plain": help }));
                json!({ "status": "ok", "found": help.is_some(), "data": data, "metadata": {} })
            }
            Content::IsCompleteRequest(request) => {
                match session.assist().is_complete(&request.code) {
                    Some(true) => json!({ "status": "complete", "indent": "" }),
                    Some(false) => json!({ "status": "incomplete", "indent": "    " }),
                    None => json!({ "status": "invalid", "indent": "" }),
                }
            }
            Content::HistoryRequest(request) => {
                let (last, with_output) = match *request {
                    jupyter_protocol::HistoryRequest::Tail { n, output, .. } => {
                        (n as usize, output)
                    }
                    _ => (0, false),
                };
                // Outputs are not kept, which the protocol shows by null.
                let entry = |(count, code): &(usize, String)| match with_output {
                    true => json!([0, count, [code, null]]),
                    false => json!([0, count, code]),
                };
                let cells = self
                    .history
                    .iter()
                    .skip(self.history.len().saturating_sub(last));
                json!({ "status": "ok", "history": cells.map(entry).collect::<Json>() })
            }
            Content::CommInfoRequest(_) => json!({ "status": "ok", "comms": {} }),
            _ => return None,
        })
    }

    async fn execute(&mut self, cell: &ExecuteRequest, request: &JupyterMessage) -> Result<Json> {
        if cell.store_history && !cell.silent {
            self.count += 1;
            self.history.push((self.count, cell.code.clone()));
        }
        let count = self.count;
        // An interrupt that came while nothing ran is not meant for this cell.
        self.monitor.resume();
        self.signalled.store(false, Relaxed);
        if !cell.silent {
            self.publisher
                .send(
                    "execute_input",
                    json!({ "code": cell.code, "execution_count": count }),
                    request,
                )
                .await?;
        }
        let (session, code) = (self.session.clone(), cell.code.clone());
        let mut work = tokio::task::spawn_blocking(move || {
            lock(&session).eval_named(format!("cell {count}"), &code)
        });
        let (mut relay, mut outcome) = (Relay::new(request), None);
        let outcome = loop {
            tokio::select! {
                done = &mut work => outcome = Some(done.map_err(broken)?),
                control = next(&mut self.control) => self.on_control(&control).await,
                () = tokio::time::sleep(TICK) => {}
            }
            if self.signalled.swap(false, Relaxed) {
                self.monitor.interrupt();
            }
            let outputs = self.outputs.try_iter().take(BACKLOG).collect();
            if !cell.silent {
                relay.outputs(outputs, &mut self.publisher).await?;
                relay
                    .progress(self.monitor.progress(), &mut self.publisher)
                    .await?;
            }
            if let Some(outcome) = outcome.take() {
                break outcome;
            }
        };
        match outcome {
            Ok(value) => {
                if !cell.silent && !value.is_unit() {
                    let result = json!({ "execution_count": count, "data": bundle(&value), "metadata": {}, "transient": {} });
                    self.publisher
                        .send("execute_result", result, request)
                        .await?;
                }
                Ok(
                    json!({ "status": "ok", "execution_count": count, "payload": [], "user_expressions": {} }),
                )
            }
            Err(error) => {
                let name = if error.kind() == ErrorKind::Interrupted {
                    "Interrupted"
                } else {
                    "Error"
                };
                let mut content = json!({ "ename": name, "evalue": error.cause(), "traceback": [format!("error: {error}")] });
                if !cell.silent {
                    self.publisher
                        .send("error", content.clone(), request)
                        .await?;
                }
                (content["status"], content["execution_count"]) = (json!("error"), json!(count));
                Ok(content)
            }
        }
    }
}

async fn shut_down(connection: &mut KernelShellConnection, request: &JupyterMessage) -> ! {
    let restart = matches!(&request.content, Content::ShutdownRequest(request) if request.restart);
    reply(
        connection,
        request,
        json!({ "status": "ok", "restart": restart }),
    )
    .await;
    tokio::time::sleep(TICK).await;
    crate::formats::output::abandon(0)
}
