//! The `veilfx` program, on the library's public API alone.

#![forbid(unsafe_code)]

mod args;
mod cli;
mod command;
mod demo;
mod drivers;
mod export;
mod failure;
mod input;
mod interrupt;
mod join;
mod look;
mod mask;
mod progress;
mod stage;

use std::process::ExitCode;

use clap::CommandFactory;

fn main() -> ExitCode {
    drivers::silence();
    interrupt::clean_up_when_interrupted();
    match cli::run(cli::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(cli::Cli::command),
    }
}
