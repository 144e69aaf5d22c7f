//! Registers the kernel with Jupyter.

use std::path::{Path, PathBuf};

use serde_json::json;

use crate::formats::output::write_text;
use crate::model::error::{Error, Result};

/// Writes the kernel's specification under `prefix`, or else for the user, and returns its folder.
pub(crate) fn install(prefix: Option<&Path>) -> Result<PathBuf> {
    let data = match prefix {
        Some(prefix) => prefix.join("share/jupyter"),
        None => users_folder()?,
    };
    let program =
        std::env::current_exe().map_err(|error| Error::io("find this program", &error))?;
    let program = program
        .to_str()
        .ok_or_else(|| Error::argument("this program's path is not valid Unicode"))?;
    let specification = json!({
        "argv": [program, "kernel", "start", "{connection_file}"],
        "display_name": "hcscript",
        "language": "rhai",
        "interrupt_mode": "message",
    });
    let folder = data.join("kernels/hcscript");
    write_text(&folder.join("kernel.json"), &format!("{specification:#}\n"))?;
    Ok(folder)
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
