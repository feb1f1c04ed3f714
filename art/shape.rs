//! An occluder's shape as data, for a program that writes its scene out.

use veilfx::{Occluder, Result, Tiles};

#[derive(Clone)]
pub enum Shape {
    Circle(f32),
    Rectangle([f32; 2]),
    Tiles(Vec<String>),
}

impl Shape {
    /// At the origin.
    pub fn occluder(&self) -> Result<Occluder> {
        Ok(match self {
            &Self::Circle(radius) => Occluder::circle([0.0; 2], radius),
            &Self::Rectangle(size) => Occluder::rectangle([0.0; 2], size),
            Self::Tiles(rows) => Occluder::tiles(Tiles::from_rows(rows)?),
        })
    }
}
