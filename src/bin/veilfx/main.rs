//! The `veilfx` program, on the library's public API alone.

#![forbid(unsafe_code)]

mod args;
mod command;
mod demo;
mod drivers;
mod export;
mod failure;
mod input;
mod interrupt;

use std::process::ExitCode;

fn main() -> ExitCode {
    drivers::silence();
    command::run(args::parse()).map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
