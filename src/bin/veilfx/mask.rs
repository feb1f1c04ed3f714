//! A wipe's shapes, by name.

use veilfx::Mask;

use crate::failure::Result;

pub const SHAPES: [&str; 7] = ["linear", "blinds", "iris", "diamond", "clock", "checker", "clouds"];

#[derive(Default)]
pub struct MaskOptions {
    pub angle: Option<f32>,
    pub center: Option<[f32; 2]>,
    pub count: Option<u32>,
    pub seed: Option<u64>,
}

impl MaskOptions {
    /// The shape of that name, in lower case. The options that it uses are taken away.
    pub fn take_shape(&mut self, name: &str) -> Result<Option<Mask>> {
        let mut angle = || self.angle.take().unwrap_or(0.0).to_radians();
        let mut center = || self.center.take().unwrap_or([0.5, 0.5]);
        let mut count = || self.count.take().unwrap_or(8);
        Ok(Some(match name {
            "linear" => Mask::linear(angle())?,
            "blinds" => Mask::blinds(count(), angle())?,
            "iris" => Mask::iris(center())?,
            "diamond" => Mask::diamond(center())?,
            "clock" => Mask::clock(angle())?,
            "checker" => Mask::checker(count())?,
            "clouds" | "noise" => Mask::clouds(self.seed.take().unwrap_or(0)),
            _ => return Ok(None),
        }))
    }
}
