//! Registers the kernel with Jupyter.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use serde_json::json;

use crate::formats::output::write_text;
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;

/// The command that starts this program, where the running executable is not ours but Python.
pub(crate) static LAUNCHER: OnceLock<Vec<String>> = OnceLock::new();

/// Writes the kernel's specification under `prefix`, or else for the user, and returns its folder.
pub(crate) fn install(prefix: Option<&Path>) -> Result<PathBuf> {
    let data = match prefix {
        Some(prefix) => prefix.join("share/jupyter"),
        None => users_folder()?,
    };
    let mut command = match LAUNCHER.get() {
        Some(words) => words.clone(),
        None => vec![executable()?],
    };
    command.extend(["kernel", "start", "{connection_file}"].map(str::to_owned));
    let specification = json!({
        "argv": command,
        "display_name": "hcscript",
        "language": "rhai",
        "interrupt_mode": "message",
    });
    let folder = data.join("kernels/hcscript");
    write_text(
        &folder.join("kernel.json"),
        &format!("{specification:#}\n"),
        &Monitor::default(),
    )?;
    Ok(folder)
}

fn executable() -> Result<String> {
    let path = std::env::current_exe().map_err(|error| Error::io("find this program", &error))?;
    let path = path.into_os_string().into_string();
    path.map_err(|_| Error::argument("this program's path is not valid Unicode"))
}

fn users_folder() -> Result<PathBuf> {
    match std::env::var_os("JUPYTER_DATA_DIR") {
        Some(folder) if !folder.is_empty() => Ok(folder.into()),
        _ => jupyter_zmq_client::user_data_dir().map_err(|error| {
            Error::argument(format!("cannot find Jupyter's folder: {error}"))
                .with_hint("give --prefix")
        }),
    }
}
