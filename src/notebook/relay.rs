//! Publishes what a running cell prints, displays and has done so far.

use jupyter_protocol::{JupyterMessage, JupyterMessageContent as Content, UnknownMessage};
use jupyter_zmq_client::KernelIoPubConnection;
use serde_json::{Value as Json, json};

use super::display::forms;
use crate::model::error::{Error, ErrorKind, Result};
use crate::model::monitor::Progress;
use crate::script::output::Output;
use crate::script::values::value::Value;

/// A cell's printed text stops here, since more would freeze the browser.
const MOST_BYTES: usize = 4 << 20;

pub(super) fn broken(error: impl std::fmt::Display) -> Error {
    Error::new(
        ErrorKind::Io,
        format!("the connection to Jupyter failed: {error}"),
    )
}

/// Content that the protocol allows but the crate's types cannot hold goes out as it is.
pub(super) fn message(kind: &str, content: Json, parent: &JupyterMessage) -> JupyterMessage {
    let typed = Content::from_type_and_content(kind, content.clone());
    let untyped = |_| {
        Content::UnknownMessage(UnknownMessage {
            msg_type: kind.to_owned(),
            content,
        })
    };
    JupyterMessage::new(typed.unwrap_or_else(untyped), Some(parent))
}

pub(super) fn bundle(value: &Value) -> Json {
    forms(value).into_iter().collect()
}

pub(super) struct Publisher(pub KernelIoPubConnection);

impl Publisher {
    pub async fn send(&mut self, kind: &str, content: Json, parent: &JupyterMessage) -> Result<()> {
        self.0
            .send(message(kind, content, parent))
            .await
            .map_err(broken)
    }

    pub async fn status(&mut self, state: &str, parent: &JupyterMessage) -> Result<()> {
        self.send("status", json!({ "execution_state": state }), parent)
            .await
    }
}

/// The output of one cell.
pub(super) struct Relay<'a> {
    request: &'a JupyterMessage,
    printed: usize,
    /// The line of progress that is on show, once there has been one.
    progress: Option<String>,
}

impl<'a> Relay<'a> {
    pub fn new(request: &'a JupyterMessage) -> Self {
        Self {
            request,
            printed: 0,
            progress: None,
        }
    }

    /// Sends `outputs`, with neighbouring lines of one stream in one message.
    pub async fn outputs(&mut self, outputs: Vec<Output>, publisher: &mut Publisher) -> Result<()> {
        let is_same_stream = |a: &Output, b: &Output| {
            matches!(
                (a, b),
                (Output::Print(_), Output::Print(_)) | (Output::Note(_), Output::Note(_))
            )
        };
        for run in outputs.chunk_by(is_same_stream) {
            let mut text = String::new();
            for output in run {
                match output {
                    Output::Display(value) => {
                        publisher
                            .send(
                                "display_data",
                                json!({ "data": bundle(value), "metadata": {} }),
                                self.request,
                            )
                            .await?;
                    }
                    _ if self.printed + text.len() > MOST_BYTES => break,
                    Output::Print(line) => text.extend([line, "\n"]),
                    Output::Note(line) => text.extend(["note: ", line, "\n"]),
                }
            }
            self.printed += text.len();
            if !text.is_empty() {
                text += if self.printed > MOST_BYTES {
                    "[this cell has printed 4 MiB; the rest is not shown]\n"
                } else {
                    ""
                };
                let name = if matches!(run[0], Output::Note(_)) {
                    "stderr"
                } else {
                    "stdout"
                };
                publisher
                    .send(
                        "stream",
                        json!({ "name": name, "text": text }),
                        self.request,
                    )
                    .await?;
            }
        }
        Ok(())
    }

    /// Shows work that has taken over a second in one line, which is emptied when it ends.
    pub async fn progress(
        &mut self,
        progress: Option<Progress>,
        publisher: &mut Publisher,
    ) -> Result<()> {
        let line = progress
            .filter(|progress| progress.elapsed.as_secs() >= 1)
            .map_or_else(String::new, |progress| progress.to_string());
        if line == self.progress.as_deref().unwrap_or("") {
            return Ok(());
        }
        let kind = if self.progress.is_some() {
            "update_display_data"
        } else {
            "display_data"
        };
        let transient = json!({ "display_id": format!("progress-{}", self.request.header.msg_id) });
        let content =
            json!({ "data": { "text/plain": line }, "metadata": {}, "transient": transient });
        self.progress = Some(line);
        publisher.send(kind, content, self.request).await
    }
}
