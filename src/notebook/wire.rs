//! The kernel's sockets, and messages as plain JSON.
//!
//! The protocol crate's types insist on fields that the specification lets a client leave out, and
//! cannot hold every reply that it allows. So only a message's header is typed here.

use std::time::Duration;

use jupyter_protocol::{ConnectionInfo, JupyterMessage, JupyterMessageContent, UnknownMessage};
use jupyter_zmq_client::{
    self as zmq, KernelHeartbeatConnection, KernelIoPubConnection, KernelShellConnection,
    KernelStdinConnection, RawMessage,
};
use serde_json::{Value as Json, json};
use zeromq::{SocketRecv, SocketSend};

use crate::model::error::{Error, ErrorKind, Result};

/// How often the kernel looks at a running cell, and how long it lets a socket settle.
pub(super) const TICK: Duration = Duration::from_millis(50);

pub(super) fn broken(error: impl std::fmt::Display) -> Error {
    let cause = format!("the connection to Jupyter failed: {error}");
    Error::new(ErrorKind::Io, cause)
}

fn message(kind: &str, content: Json, parent: Option<&JupyterMessage>) -> JupyterMessage {
    let msg_type = kind.to_owned();
    let content = JupyterMessageContent::UnknownMessage(UnknownMessage { msg_type, content });
    JupyterMessage::new(content, parent)
}

/// A message from a client.
pub(super) struct Request {
    pub content: Json,
    /// The header and the sender, which every answer cites.
    envelope: JupyterMessage,
}

impl Request {
    fn parse(raw: RawMessage) -> serde_json::Result<Self> {
        let mut envelope = message("", json!({}), None);
        envelope.header = serde_json::from_slice(&raw.jparts[0])?;
        envelope.zmq_identities = raw.zmq_identities;
        let content = serde_json::from_slice(&raw.jparts[3])?;
        Ok(Self { content, envelope })
    }

    /// Such as `execute_request`.
    pub fn kind(&self) -> &str {
        &self.envelope.header.msg_type
    }

    pub fn id(&self) -> &str {
        &self.envelope.header.msg_id
    }

    pub fn code(&self) -> &str {
        self.content["code"].as_str().unwrap_or_default()
    }

    pub fn flag(&self, name: &str, default: bool) -> bool {
        self.content[name].as_bool().unwrap_or(default)
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        self.content[name].as_u64()?.try_into().ok()
    }
}

/// The shell or the control channel.
pub(super) struct Channel(KernelShellConnection);

impl Channel {
    /// The next message whose signature is right. Others are dropped unanswered.
    pub async fn next(&mut self) -> Request {
        loop {
            match self.read().await {
                Ok(request) => return request,
                Err(error) => eprintln!("hcscript kernel: dropped a message: {error}"),
            }
            tokio::task::yield_now().await;
        }
    }

    async fn read(&mut self) -> zmq::Result<Request> {
        let frames = self.0.socket.recv().await?;
        let raw = RawMessage::from_multipart(frames, &self.0.mac)?;
        Ok(Request::parse(raw)?)
    }

    /// Answers `request`. A client that has gone away is no reason to stop.
    pub async fn reply(&mut self, request: &Request, content: Json) {
        let kind = request.kind().replace("_request", "_reply");
        let reply = message(&kind, content, Some(&request.envelope));
        if let Err(error) = self.0.send(reply).await {
            eprintln!("hcscript kernel: could not answer: {error}");
        }
    }
}

/// The channel on which every client hears what the kernel does.
pub(super) struct Publisher(KernelIoPubConnection);

impl Publisher {
    pub async fn send(&mut self, kind: &str, content: Json, request: &Request) -> Result<()> {
        let message = message(kind, content, Some(&request.envelope));
        self.0.send(message).await.map_err(broken)
    }

    pub async fn status(&mut self, state: &str, request: &Request) -> Result<()> {
        let content = json!({ "execution_state": state });
        self.send("status", content, request).await
    }
}

pub(super) struct Sockets {
    pub shell: Channel,
    pub control: Channel,
    pub publisher: Publisher,
    /// No script asks for input, but clients connect to this.
    _stdin: KernelStdinConnection,
}

impl Sockets {
    /// Binds every socket, and starts the heartbeat.
    pub async fn bind(info: &ConnectionInfo) -> zmq::Result<Self> {
        // A message without a parent is given a fresh id for its session.
        let id = message("", json!({}), None).header.session;
        tokio::spawn(echo(zmq::create_kernel_heartbeat_connection(info).await?));
        // The shell comes last, so that no request is taken before its output can be published.
        Ok(Self {
            _stdin: zmq::create_kernel_stdin_connection(info, &id).await?,
            publisher: Publisher(zmq::create_kernel_iopub_connection(info, &id).await?),
            control: Channel(zmq::create_kernel_control_connection(info, &id).await?),
            shell: Channel(zmq::create_kernel_shell_connection(info, &id).await?),
        })
    }
}

/// Sends back whatever comes, by which a client knows that the kernel is alive.
async fn echo(mut heartbeat: KernelHeartbeatConnection) {
    loop {
        let echoed = match heartbeat.socket.recv().await {
            Ok(ping) => heartbeat.socket.send(ping).await,
            Err(error) => Err(error),
        };
        if echoed.is_err() {
            tokio::time::sleep(TICK).await;
        }
    }
}
