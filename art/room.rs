//! The plan of a torch-lit room.

#[derive(Clone, Copy)]
pub enum Prop {
    Pillar,
    Barrel,
    Crate { turn: f32 },
    Brazier,
}

impl Prop {
    pub const CRATE_SIDE: f32 = 40.0;

    /// Of a circle that holds it.
    pub fn radius(self) -> f32 {
        match self {
            Self::Pillar => 26.0,
            Self::Barrel => 16.0,
            Self::Crate { .. } => 0.71 * Self::CRATE_SIDE,
            Self::Brazier => 15.0,
        }
    }
}

/// Where things are, in world units from the middle of the floor.
pub struct Room {
    /// Half the floor's width and height.
    pub floor: [f32; 2],
    pub torches: [[f32; 2]; 2],
    pub props: Vec<(Prop, [f32; 2])>,
}

impl Room {
    pub const FAR_WALL: f32 = 124.0;
    pub const NEAR_WALL: f32 = 36.0;
    pub const SIDE_WALL: f32 = 62.0;

    pub fn new(width: f32, height: f32) -> Self {
        let (x, y) =
            (width / 2.0 - Self::SIDE_WALL, (height - Self::FAR_WALL - Self::NEAR_WALL) / 2.0);
        let corners = [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]];
        let pillars = corners.map(|[side, end]| (Prop::Pillar, [side * 0.46 * x, end * 0.46 * y]));
        let stores = [
            (Prop::Crate { turn: 0.12 }, [34.0 - x, 36.0 - y]),
            (Prop::Barrel, [78.0 - x, 26.0 - y]),
            (Prop::Crate { turn: -0.35 }, [x - 44.0, y - 42.0]),
            (Prop::Barrel, [x - 92.0, y - 26.0]),
            (Prop::Barrel, [x - 26.0, y - 92.0]),
            (Prop::Brazier, [72.0 - x, y - 62.0]),
        ];
        let torches = [-1.0, 1.0].map(|side| [side * 0.37 * x, -y - 62.0]);
        Self { floor: [x, y], torches, props: pillars.into_iter().chain(stores).collect() }
    }
}
