//! The `hcscript` command.

fn main() -> std::process::ExitCode {
    hcscript::command_line()
}
