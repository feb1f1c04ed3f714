//! Checks veilfx in a browser. The page's query names a part, and the console takes the results.

#![forbid(unsafe_code)]

mod catalogue;
mod custom;
mod effects;
mod host;
mod page;
mod waiting;

use wasm_bindgen::prelude::wasm_bindgen;

use self::host::Host;
use self::page::{Outcome, say};

#[wasm_bindgen(start)]
async fn start() {
    std::panic::set_hook(Box::new(|panic| {
        say(format_args!("FAILED: {panic}"));
        say("end");
    }));
    let mut numbers = veilfx::rnd::Rnd::new();
    numbers.reseed_from_entropy();
    say(format_args!("entropy {} {}", numbers.number(), numbers.number()));
    match run(&page::query()).await {
        Ok(()) => say("passed"),
        Err(fault) => say(format_args!("FAILED: {fault}")),
    }
    say("end");
}

async fn run(part: &str) -> Outcome {
    let host = match part {
        "webgpu" => Host::on_webgpu().await?,
        "webgl2" => Host::on_webgl2().await?,
        "refusal" => return Host::on_webgpu().await?.ask_the_impossible().await,
        _ => return Err("the query must be webgpu, webgl2 or refusal".into()),
    };
    let mut outcomes = vec![
        effects::match_the_reference(&host).await,
        waiting::is_refused_and_awaiting_works(&host).await,
        custom::shaders_run(&host).await,
        catalogue::matches_the_native_one(&host).await,
    ];
    if part == "webgpu" {
        outcomes.push(waiting::an_offscreen_opens_its_own_device().await);
        outcomes.push(host.frees_what_is_dropped().await);
    }
    page::all(outcomes)
}
