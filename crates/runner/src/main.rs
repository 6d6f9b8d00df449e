//! The `halfway` command.

fn main() -> std::process::ExitCode {
    halfway::main(halfway::Catalogue::built_in(), halfway::source_digest!())
}
