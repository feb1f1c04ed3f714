//! The playground in a window. The arguments `[PAGE [TRANSITION]]`, such as `catalogue cube`,
//! choose what it opens on.

#![forbid(unsafe_code)]

mod desktop;

use std::process::ExitCode;

use eframe::egui::ViewportBuilder;
use veilfx_eframe::{App, Outcome, Route};

fn run() -> Outcome<()> {
    let arguments = std::env::args_os().skip(1);
    let route = Route::parse(arguments.map(|word| word.to_string_lossy().into_owned()))?;
    let viewport = ViewportBuilder::default().with_inner_size([1280.0, 760.0]);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let create: eframe::AppCreator =
        Box::new(|creation| Ok(Box::new(App::new(creation, desktop::Desktop, route)?)));
    Ok(eframe::run_native("veilfx", options, create).map_err(|error| error.to_string())?)
}

fn main() -> ExitCode {
    run()
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
