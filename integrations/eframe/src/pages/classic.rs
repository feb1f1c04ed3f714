use eframe::egui::Ui;
use veilfx::{Blend, Color, Dissolver, Fader, Frame, Image, Light, Order, Result};

use super::{Input, Page};
use crate::controls::{choice, color, slider};
use crate::pictures;

pub struct FaderPage {
    interval: i32,
    init_alpha: u8,
}

impl FaderPage {
    pub fn new() -> Self {
        Self { interval: 1, init_alpha: 0 }
    }
}

impl Page for FaderPage {
    fn show(&mut self, ui: &mut Ui, input: &Input) -> Result<Frame> {
        slider(ui, "interval", &mut self.interval, -64..=64);
        slider(ui, "init_alpha", &mut self.init_alpha, 0..=255);
        let mut fader =
            Fader::new(input.from, input.to)?.interval(self.interval)?.init_alpha(self.init_alpha);
        fader.seek(input.tick(fader.total_ticks()));
        ui.label(format!(
            "tick {} of {}, alpha {}",
            fader.ticks(),
            fader.total_ticks(),
            fader.alpha()
        ));
        Ok(fader.frame())
    }
}

pub struct DissolverPage {
    block_size: u32,
    blocks_per_tick: u32,
    stop_threshold: f64,
    seed: u64,
    blend: Blend,
    order: Order,
    /// Shows what the blends differ in.
    keyed: Image,
    /// Kept until a control changes, as it remembers the blocks that it has chosen.
    dissolver: Option<Dissolver>,
}

impl DissolverPage {
    pub fn new() -> Self {
        Self {
            block_size: 8,
            blocks_per_tick: 10,
            stop_threshold: 1.0,
            seed: 0,
            blend: Blend::Trans,
            order: Order::Shuffle,
            keyed: pictures::keyed_floor(),
            dissolver: None,
        }
    }
}

impl Page for DissolverPage {
    fn show(&mut self, ui: &mut Ui, input: &Input) -> Result<Frame> {
        let changed = slider(ui, "block_size", &mut self.block_size, 1..=64)
            | slider(ui, "blocks_per_tick", &mut self.blocks_per_tick, 1..=1000)
            | slider(ui, "stop_threshold", &mut self.stop_threshold, 0.0..=2.0)
            | slider(ui, "seed", &mut self.seed, 0..=100)
            | choice(ui, "blend", &mut self.blend, &[Blend::Pset, Blend::Trans, Blend::Alpha])
            | choice(ui, "order", &mut self.order, &[Order::Random, Order::Shuffle]);
        let dissolver = match self.dissolver.take() {
            Some(dissolver) if !changed => dissolver,
            _ => Dissolver::new(input.from, &self.keyed)?
                .block_size(self.block_size)?
                .blocks_per_tick(self.blocks_per_tick)?
                .stop_threshold(self.stop_threshold)?
                .seed(self.seed)
                .blend(self.blend)
                .order(self.order),
        };
        let dissolver = self.dissolver.insert(dissolver);
        dissolver.seek(input.tick(dissolver.total_ticks()));
        ui.label(format!("tick {} of {}", dissolver.ticks(), dissolver.total_ticks()));
        Ok(dissolver.frame())
    }
}

pub struct LightPage(Light);

impl LightPage {
    pub fn new() -> Result<Self> {
        Ok(Self(Light::new(300.0, 1.5, Color::rgb(255, 240, 200))?.at(320, 240)))
    }
}

impl Page for LightPage {
    fn show(&mut self, ui: &mut Ui, input: &Input) -> Result<Frame> {
        let light = &mut self.0;
        let (mut intensity, mut fadeoff) = (light.intensity(), light.fadeoff());
        let ((mut x, mut y), mut tint, mut on) = (light.position(), light.color(), light.is_on());
        slider(ui, "intensity", &mut intensity, 0.0..=Light::MAX_INTENSITY);
        slider(ui, "fadeoff", &mut fadeoff, Light::MIN_FADEOFF..=Light::MAX_FADEOFF);
        slider(ui, "x", &mut x, -200..=1000);
        slider(ui, "y", &mut y, -200..=1000);
        color(ui, "color", &mut tint);
        ui.checkbox(&mut on, "on");
        light.set_intensity(intensity)?;
        light.set_fadeoff(fadeoff)?;
        light.set_position(x, y);
        light.set_color(tint);
        light.set_on(on);
        Ok(light.frame(input.to))
    }
}
