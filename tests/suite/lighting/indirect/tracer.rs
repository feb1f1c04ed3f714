//! Indirect light by brute force: evenly spread rays, each against every wall. It shares nothing with
//! the library, and the benchmark uses it too.

use std::f32::consts::TAU;

use veilfx::{Color, Occluder, Scene};

type Point = [f32; 2];

struct Wall {
    start: Point,
    along: Point,
    emission: f32,
    color: f32,
}

/// Grey boxes, as walls to trace and as a scene to draw.
#[derive(Default)]
pub struct Boxes {
    walls: Vec<Wall>,
    pub sky: f32,
    pub scene: Scene,
}

pub fn linear(level: u8) -> f32 {
    let encoded = f32::from(level) / 255.0;
    if encoded <= 0.04045 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
}

fn cross(a: Point, b: Point) -> f32 {
    a[0] * b[1] - a[1] * b[0]
}

impl Boxes {
    /// `emission` and `color` are levels.
    pub fn add(
        &mut self,
        [x, y]: Point,
        [width, height]: Point,
        turn: f32,
        emission: u8,
        color: u8,
    ) {
        let (sin, cos) = turn.sin_cos();
        let corners = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]].map(|[across, down]| {
            let (across, down) = (across * width, down * height);
            [x + across * cos - down * sin, y + across * sin + down * cos]
        });
        for (index, start) in corners.into_iter().enumerate() {
            let end = corners[(index + 1) % 4];
            let along = [end[0] - start[0], end[1] - start[1]];
            self.walls.push(Wall {
                start,
                along,
                emission: linear(emission),
                color: linear(color),
            });
        }
        let grey = |level| Color::rgb(level, level, level);
        self.scene
            .occluders
            .push(Occluder::polygon(corners).emission(grey(emission)).color(grey(color)));
    }

    /// Whether a point is outside every box, and this far from it along one of the box's axes.
    pub fn is_clear(&self, point: Point, distance: f32) -> bool {
        self.walls.chunks(4).all(|walls| {
            walls.iter().any(|Wall { start, along, .. }| {
                cross(*along, [point[0] - start[0], point[1] - start[1]])
                    < -distance * along[0].hypot(along[1])
            })
        })
    }

    /// How many times `way` fits before the first wall.
    pub fn free_way(&self, from: Point, way: Point) -> f32 {
        self.first(from, way).0
    }

    fn first(&self, from: Point, way: Point) -> (f32, Option<&Wall>) {
        let mut first = (f32::INFINITY, None);
        for wall in &self.walls {
            let (to, facing) =
                ([wall.start[0] - from[0], wall.start[1] - from[1]], cross(way, wall.along));
            let (far, along) = (cross(to, wall.along), cross(to, way));
            // Seen from outside, a wall runs anticlockwise.
            if along <= 0.0 && along >= facing && far < 0.0 && far / facing < first.0 {
                first = (far / facing, Some(wall));
            }
        }
        first
    }

    /// The mean of what is seen along `ways`. Walls give back the light that is `outside` them.
    pub fn light(&self, from: Point, ways: &[Point], outside: impl Fn(Point) -> f32) -> f32 {
        let seen = |&way: &Point| match self.first(from, way) {
            (far, Some(wall)) => {
                let before = [0, 1].map(|axis| from[axis] + way[axis] * (far - 0.01));
                wall.emission * self.scene.emission_strength + wall.color * outside(before)
            }
            _ => self.sky,
        };
        ways.iter().map(seen).sum::<f32>() / ways.len() as f32
    }
}

pub fn ways(count: u32) -> Vec<Point> {
    let way = |index: u32| ((index as f32 + 0.37) * TAU / count as f32).sin_cos();
    (0..count).map(way).map(|(sin, cos)| [cos, sin]).collect()
}

/// The mean and the root mean square of the errors in (got, wanted), over those of what was wanted.
pub fn bias_and_error(pairs: impl IntoIterator<Item = (f32, f32)>) -> (f32, f32) {
    let mut sums = [0.0_f64; 4];
    for (got, wanted) in pairs {
        let terms = [got - wanted, wanted, (got - wanted).powi(2), wanted.powi(2)];
        sums = std::array::from_fn(|index| sums[index] + f64::from(terms[index]));
    }
    ((sums[0] / sums[1]) as f32, (sums[2] / sums[3]).sqrt() as f32)
}
