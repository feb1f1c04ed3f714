//! How the program ends when it cannot go on, and what else it says.

use std::fmt::Display;
use std::io::{ErrorKind, IsTerminal, Write};
use std::process::ExitCode;

use veilfx::{Error, io};

pub type Result<T = (), E = Failure> = std::result::Result<T, E>;

#[derive(Debug)]
pub enum Failure {
    /// The command line is wrong.
    Usage(String),
    /// The library refuses a value, which came from the command line.
    Parameter(Error),
    /// The work could not be done.
    Failed(String),
    /// Whoever read the output has seen enough.
    ClosedPipe,
}

impl Failure {
    pub fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }

    pub fn failed(message: impl Display) -> Self {
        Self::Failed(message.to_string())
    }

    /// A refused value is named as its flag is, if `grammar` has one for it.
    pub fn report(self, grammar: fn() -> clap::Command) -> ExitCode {
        let (message, code) = match self {
            Self::Parameter(mut error) => {
                if let Error::InvalidParameter { name, .. } = &mut error {
                    let (flag, grammar) = (name.replace('_', "-"), grammar());
                    let mut flags =
                        grammar.get_subcommands().flat_map(clap::Command::get_arguments);
                    if flags.any(|arg| arg.get_long() == Some(&flag)) {
                        *name = format!("--{flag}");
                    }
                }
                (error.to_string(), 2)
            }
            Self::Usage(message) => (message, 2),
            Self::Failed(message) => (message, 1),
            Self::ClosedPipe => return ExitCode::SUCCESS,
        };
        let _ = writeln!(std::io::stderr(), "error: {message}");
        ExitCode::from(code)
    }
}

/// Tells the user of something that does not stop the work.
pub fn notice(message: impl Display) {
    // A progress bar leaves the cursor at the end of its line.
    let start = if cfg!(unix) && std::io::stderr().is_terminal() { "\r\x1b[K" } else { "" };
    let _ = writeln!(std::io::stderr(), "{start}notice: {message}");
}

/// Writes to standard output. `print!` would panic on a closed pipe.
pub fn print(text: impl Display) -> Result {
    let mut out = std::io::stdout();
    write!(out, "{text}").and_then(|()| out.flush()).map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::failed(format_args!("cannot write to standard output: {error}")),
    })
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::InvalidParameter { .. } => Self::Parameter(error),
            Error::UnknownName { .. } => Self::usage(error),
            _ => Self::failed(error),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error {
            io::Error::Core(error) => error.into(),
            io::Error::Write { cause, .. } if cause.kind() == ErrorKind::BrokenPipe => {
                Self::ClosedPipe
            }
            io::Error::UnsupportedOutput { .. } => Self::usage(error),
            _ => Self::failed(error),
        }
    }
}
