use eframe::egui::Ui;
use veilfx::{Blend, Dissolver, Fader, Frame, Order, Result};

use super::{Effect, Input};
use crate::controls::{choice, slider};
use crate::recipe::{Literal, RESULT, Settings, Step};

impl Input<'_> {
    /// The tick that the progress stands for.
    fn tick(&self, total_ticks: u64) -> u64 {
        (f64::from(self.progress) * total_ticks as f64).round() as u64
    }

    fn ticked(&self, kind: &str, subcommand: &str, settings: &Settings, tick: u64) -> Step {
        let ([from, to], calls, flags) = (self.names, settings.calls(), settings.flags());
        Step {
            rust: format!(
                "let mut effect = {kind}::new(&{from}, &{to})?{calls};\n\
                 effect.seek({tick});\nlet {RESULT} = effect.frame();"
            ),
            command: format!("{subcommand} {from}.png {to}.png{flags} --tick {tick}"),
        }
    }
}

pub struct ClassicFade {
    interval: i32,
    init_alpha: u8,
}

impl ClassicFade {
    pub fn new() -> Self {
        Self { interval: 1, init_alpha: 0 }
    }

    fn fader(&self, input: &Input) -> Result<Fader> {
        let [from, to] = &input.ends;
        let mut fader = Fader::new(from, to)?.interval(self.interval)?.init_alpha(self.init_alpha);
        fader.seek(input.tick(fader.total_ticks()));
        Ok(fader)
    }
}

impl Effect for ClassicFade {
    fn controls(&mut self, ui: &mut Ui) {
        slider(ui, "interval", &mut self.interval, -64..=64);
        slider(ui, "init_alpha", &mut self.init_alpha, 0..=255);
    }

    fn frame(&mut self, input: &Input) -> Result<Frame> {
        Ok(self.fader(input)?.frame())
    }

    fn step(&mut self, input: &Input) -> Result<Step> {
        let settings = Settings::default()
            .checked("interval", self.interval)
            .with("init_alpha", self.init_alpha);
        Ok(input.ticked("Fader", "fade", &settings, self.fader(input)?.ticks()))
    }
}

pub struct ClassicDissolve {
    block_size: u32,
    blocks_per_tick: u32,
    stop_threshold: f64,
    seed: u64,
    blend: Blend,
    order: Order,
    /// Kept until a control changes, as it remembers the blocks that it has chosen.
    kept: Option<Dissolver>,
}

impl ClassicDissolve {
    pub fn new() -> Self {
        Self {
            block_size: 8,
            blocks_per_tick: 10,
            stop_threshold: 1.0,
            seed: 0,
            blend: Blend::Pset,
            order: Order::Shuffle,
            kept: None,
        }
    }

    fn dissolver(&mut self, input: &Input) -> Result<&Dissolver> {
        let dissolver = match self.kept.take() {
            Some(dissolver) => dissolver,
            None => Dissolver::new(&input.ends[0], &input.ends[1])?
                .block_size(self.block_size)?
                .blocks_per_tick(self.blocks_per_tick)?
                .stop_threshold(self.stop_threshold)?
                .seed(self.seed)
                .blend(self.blend)
                .order(self.order),
        };
        let dissolver = self.kept.insert(dissolver);
        dissolver.seek(input.tick(dissolver.total_ticks()));
        Ok(dissolver)
    }
}

impl Effect for ClassicDissolve {
    fn controls(&mut self, ui: &mut Ui) {
        let changed = slider(ui, "block_size", &mut self.block_size, 1..=64)
            | choice(ui, "order", &mut self.order, &[Order::Random, Order::Shuffle])
            | slider(ui, "seed", &mut self.seed, 0..=100)
            | slider(ui, "blocks_per_tick", &mut self.blocks_per_tick, 1..=1000)
            | slider(ui, "stop_threshold", &mut self.stop_threshold, 0.0..=2.0)
            | choice(ui, "blend", &mut self.blend, &[Blend::Pset, Blend::Trans, Blend::Alpha]);
        ui.weak("Trans skips the second picture's magenta, and Alpha heeds its transparency.");
        self.kept.take_if(|_| changed);
    }

    fn frame(&mut self, input: &Input) -> Result<Frame> {
        Ok(self.dissolver(input)?.frame())
    }

    fn step(&mut self, input: &Input) -> Result<Step> {
        let settings = Settings::default()
            .checked("block_size", self.block_size)
            .checked("blocks_per_tick", self.blocks_per_tick)
            .checked("stop_threshold", self.stop_threshold)
            .with("seed", self.seed)
            .with("blend", Literal::choice("Blend", self.blend))
            .with("order", Literal::choice("Order", self.order));
        Ok(input.ticked("Dissolver", "dissolve", &settings, self.dissolver(input)?.ticks()))
    }

    fn forget_pictures(&mut self) {
        self.kept = None;
    }
}
