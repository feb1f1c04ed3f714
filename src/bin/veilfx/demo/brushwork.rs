//! The chapter in which the mouse paints.

use veilfx::{Indirect, Result};

use super::art::{Easel, Ink};

pub struct Brushwork {
    pub easel: Easel,
    /// The easel's, while that is switched off.
    indirect: Option<Indirect>,
    radius: f32,
    /// Where the stroke has got to.
    last: Option<[f32; 2]>,
}

impl Brushwork {
    pub fn new(canvas: (u32, u32)) -> Result<Self> {
        let easel = Easel::new(canvas)?;
        Ok(Self { indirect: None, easel, radius: (canvas.1 as f32 / 45.0).max(2.0), last: None })
    }

    pub fn toggle_indirect(&mut self) {
        std::mem::swap(&mut self.indirect, &mut self.easel.scene.indirect);
    }

    pub fn resize(&mut self, steps: f32) {
        self.radius = (self.radius * 1.2_f32.powf(steps)).clamp(1.0, 200.0);
    }

    /// `pixel` is `None` while the brush is lifted. With no ink, it rubs out.
    pub fn drag(&mut self, pixel: Option<(i32, i32)>, ink: Option<Ink>) {
        let here = pixel.map(|(x, y)| [x as f32, y as f32]);
        if let Some(here) = here.filter(|&here| Some(here) != self.last) {
            self.easel.stroke(ink, self.last.unwrap_or(here), here, self.radius);
        }
        self.last = here;
    }
}
