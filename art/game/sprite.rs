//! Small pictures that know how their pixels glow, and how high each one is.

use veilfx::Color;

use super::super::brush::{Paint, hex};

/// What one pixel puts in each map.
#[derive(Clone, Copy)]
pub struct Texel {
    pub color: Color,
    pub glow: Color,
    pub height: u8,
    pub layer: u8,
}

impl Texel {
    pub fn lit(paint: Paint) -> Self {
        Self { color: paint.color(), glow: Color::BLACK, height: 0, layer: 0 }
    }

    /// Black in the base, so that no lamp changes it.
    pub fn unlit(paint: Paint) -> Self {
        Self { glow: paint.color(), ..Self::lit(hex(0)) }
    }

    pub fn at_height(self, height: i32) -> Self {
        Self { height: height.clamp(0, 255) as u8, ..self }
    }

    pub fn surface(self) -> Color {
        Color::rgb(self.height, self.layer, 0)
    }
}

#[derive(Clone)]
pub struct Sprite {
    pub size: [i32; 2],
    /// The top left corner, from the point that the sprite is placed at.
    pub corner: [i32; 2],
    texels: Vec<Option<Texel>>,
}

impl Sprite {
    /// It is placed by its top left corner.
    pub fn flat(size: [i32; 2], paint: impl Fn(i32, i32) -> Option<Texel>) -> Self {
        let rows = (0..size[1]).flat_map(|y| (0..size[0]).map(move |x| (x, y)));
        Self { size, corner: [0, 0], texels: rows.map(|(x, y)| paint(x, y)).collect() }
    }

    /// It is placed by its feet, and reaches `below` them. `paint` gets the middle of each pixel,
    /// across from the feet and up from them.
    pub fn standing(
        [width, height]: [i32; 2],
        below: i32,
        paint: impl Fn(f32, f32) -> Option<Texel>,
    ) -> Self {
        let corner = [-width / 2, -height];
        let texel = |x, y| {
            let up = height - y;
            Some(paint((x + corner[0]) as f32 + 0.5, up as f32 - 0.5)?.at_height(up))
        };
        Self { corner, ..Self::flat([width, height + below], texel) }
    }

    /// A standing sprite with a character for each pixel. A capital letter glows.
    pub fn drawn(rows: &[&str], palette: &[(char, u32)]) -> Self {
        let size = [rows[0].len() as i32, rows.len() as i32];
        Self::standing(size, 0, |x, up| {
            let row = rows[rows.len() - 1 - up as usize];
            let mark = row.chars().nth((x + (size[0] / 2) as f32) as usize)?;
            let &(_, rgb) = palette.iter().find(|(known, _)| *known == mark)?;
            Some(if mark.is_uppercase() { Texel::unlit(hex(rgb)) } else { Texel::lit(hex(rgb)) })
        })
    }

    pub fn at(&self, x: i32, y: i32) -> Option<Texel> {
        let is_inside = (0..self.size[0]).contains(&x) && (0..self.size[1]).contains(&y);
        is_inside.then(|| self.texels[(y * self.size[0] + x) as usize])?
    }

    pub fn mirrored(&self) -> Self {
        let texel = |x, y| self.at(self.size[0] - 1 - x, y);
        Self { corner: self.corner, ..Self::flat(self.size, texel) }
    }

    /// Darkens the pixels on its rim.
    pub fn outlined(&self, ink: Paint) -> Self {
        let texel = |x, y| {
            let is_rim = [(-1, 0), (1, 0), (0, -1), (0, 1)]
                .iter()
                .any(|(across, down)| self.at(x + across, y + down).is_none());
            let texel = self.at(x, y)?;
            Some(if is_rim { Texel { color: ink.color(), ..texel } } else { texel })
        };
        Self { corner: self.corner, ..Self::flat(self.size, texel) }
    }

    pub fn on_layer(mut self, layer: u8) -> Self {
        self.texels.iter_mut().flatten().for_each(|texel| texel.layer = layer);
        self
    }
}

/// The shade of a ramp that lies `at` from its first, at 0, to its last, at 1.
pub fn shade(ramp: &[u32], at: f32) -> Paint {
    hex(ramp[((at * ramp.len() as f32) as usize).min(ramp.len() - 1)])
}
