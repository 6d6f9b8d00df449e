//! The `halfway` command.

fn main() -> std::process::ExitCode {
    halfway::main()
}
