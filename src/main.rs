//! The `hcscript` command.

/// Large tables spend most of their time on the first touch of fresh memory. This allocator keeps
/// freed memory for reuse and asks the system for large pages.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    hcscript::command_line()
}
