//! A ruin seen from above, whose walls and pools are tiles to paint.

use std::ops::Range;

use veilfx::{Color, Image, Occluder, Result};

use super::brush::{Paint, cell, distance_to_line, fractal, gradient, hex, noise, smooth};
use super::masonry::{Surface, bricks, paving};
use super::relief::Relief;
use super::shape::Shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ground {
    Floor,
    Wall,
    Lava,
    Water,
}

const TILE: f32 = 24.0;

/// What is there at first, in the middle of the floor.
const RUIN: [&str; 21] = [
    "########....####....#######.....",
    "#.........................#.....",
    "#....................~~~..#.....",
    "#...................~~~~~.#.....",
    "#...#...#...#.......~~~~~~####..",
    "#....................~~~~.......",
    "................................",
    "................................",
    "....#...#...#...................",
    "....................###..###....",
    "#...................#......#....",
    "#...................#...........",
    "####................#...........",
    "......^^............#......#....",
    "....^^^^^...........########....",
    "..^^^^^^^^....#.................",
    "^^^^^^^^^^^...#.................",
    "^^^^...^^^^...#.............#...",
    "^^......^^^^..#.........^^......",
    "^........^^...######...^^^^.....",
    "........................^^......",
];

pub struct Courtyard {
    /// Pixels to a world unit. The world starts at the top left.
    pub zoom: f32,
    /// In flat white light.
    pub picture: Image,
    pub normals: Image,
    pub emission: Image,
    plan: Plan,
}

impl Courtyard {
    pub fn new((width, height): (u32, u32)) -> Result<Self> {
        let zoom = (width as f32 / (35.0 * TILE)).min(height as f32 / (24.0 * TILE));
        let [columns, rows] = [width, height].map(|side| (side as f32 / zoom / TILE).ceil() as i32);
        let corner = [(columns - RUIN[0].len() as i32) / 2, (rows - RUIN.len() as i32) / 2];
        let tiles = (0..columns * rows).map(|index| {
            let row = RUIN.get((index / columns - corner[1]) as usize);
            match row.and_then(|row| row.as_bytes().get((index % columns - corner[0]) as usize)) {
                Some(b'#') => Ground::Wall,
                Some(b'^') => Ground::Lava,
                Some(b'~') => Ground::Water,
                _ => Ground::Floor,
            }
        });
        let plan = Plan { columns, rows, corner, tiles: tiles.collect() };
        let blank = || Image::new(width, height, Color::TRANSPARENT);
        let mut courtyard =
            Self { zoom, picture: blank()?, normals: blank()?, emission: blank()?, plan };
        courtyard.repaint([0..width, 0..height])?;
        Ok(courtyard)
    }

    /// A place in the ruin, from its tiles to world units.
    pub fn spot(&self, column: f32, row: f32) -> [f32; 2] {
        let [left, top] = self.plan.corner;
        [(left as f32 + column) * TILE, (top as f32 + row) * TILE]
    }

    /// Lays the tiles along a line, in world units. Returns whether any has changed.
    pub fn stroke(&mut self, ground: Ground, from: [f32; 2], to: [f32; 2]) -> Result<bool> {
        let reach = if ground == Ground::Wall { 0.55 * TILE } else { 1.1 * TILE };
        let under_the_end = to.map(|along| cell(along / TILE).0);
        let mut changed = Vec::new();
        for (index, tile) in (0..).zip(&mut self.plan.tiles) {
            let place = [index % self.plan.columns, index / self.plan.columns];
            let middle = place.map(|tiles| (tiles as f32 + 0.5) * TILE);
            let is_hit = place == under_the_end || distance_to_line(middle, from, to) <= reach;
            if is_hit && std::mem::replace(tile, ground) != ground {
                changed.push(middle);
            }
        }
        let sides = [self.picture.width(), self.picture.height()];
        for middle in &changed {
            // A tile shapes the world as far as the middles of its neighbours.
            let pixel = |axis: usize, way: f32| {
                ((middle[axis] * self.zoom + way * (TILE * self.zoom + 2.0)) as u32)
                    .min(sides[axis])
            };
            self.repaint([0, 1].map(|axis| pixel(axis, -1.0)..pixel(axis, 1.0)))?;
        }
        Ok(!changed.is_empty())
    }

    pub fn wall_shape(&self) -> Shape {
        let letter = |&tile| if tile == Ground::Wall { '#' } else { '.' };
        let rows = self.plan.tiles.chunks(self.plan.columns as usize);
        Shape::Tiles(rows.map(|row| row.iter().map(letter).collect()).collect())
    }

    pub fn walls(&self) -> Result<Occluder> {
        let walls = self.wall_shape().occluder()?.tile_size(TILE).lit(true).height(44.0);
        Ok(walls.color(Color::rgb(160, 140, 120)))
    }

    fn repaint(&mut self, [columns, rows]: [Range<u32>; 2]) -> Result<()> {
        let (plan, step, width) = (&self.plan, 1.0 / self.zoom, self.picture.width());
        // A pixel more all round, since a normal depends on its neighbours.
        let size = (columns.len() as u32 + 2, rows.len() as u32 + 2);
        let corner = [columns.start, rows.start].map(|pixel| (pixel as f32 - 1.0) * step);
        let patch = Relief::of(|x, y| plan.surface(x, y), corner, step, size)?;
        let [picture, normals, emission] =
            [&mut self.picture, &mut self.normals, &mut self.emission].map(Image::pixels_mut);
        for (x, y) in rows.clone().flat_map(|y| columns.clone().map(move |x| (x, y))) {
            let whole = (y * width + x) as usize;
            let part = ((y - rows.start + 1) * size.0 + x - columns.start + 1) as usize;
            picture[whole] = patch.picture.pixels()[part];
            normals[whole] = patch.normals.pixels()[part];
            emission[whole] = plan.glow((x as f32 + 0.5) * step, (y as f32 + 0.5) * step);
        }
        Ok(())
    }
}

struct Plan {
    columns: i32,
    rows: i32,
    /// The tile that the ruin starts on.
    corner: [i32; 2],
    tiles: Vec<Ground>,
}

impl Plan {
    fn tile(&self, column: i32, row: i32) -> Ground {
        let (column, row) = (column.clamp(0, self.columns - 1), row.clamp(0, self.rows - 1));
        self.tiles[(row * self.columns + column) as usize]
    }

    /// From 1 among tiles of this kind to 0 at the middles of others.
    fn share(&self, ground: Ground, x: f32, y: f32) -> f32 {
        let ((column, across), (row, down)) = (cell(x / TILE - 0.5), cell(y / TILE - 0.5));
        let is = |dx, dy| f32::from(self.tile(column + dx, row + dy) == ground);
        let along = |dy| is(0, dy) * (1.0 - across) + is(1, dy) * across;
        along(0) * (1.0 - down) + along(1) * down
    }

    /// About how far the point is inside a pool with a ragged shore.
    fn depth(&self, pool: Ground, x: f32, y: f32) -> f32 {
        let share = self.share(pool, x, y);
        let rags = if share > 0.0 { 0.8 + 0.6 * noise(x * 0.09, y * 0.09) } else { 0.0 };
        (share * rags - 0.45) * TILE
    }

    /// How far the point is inside a wall, up to half a tile.
    fn inside_wall(&self, x: f32, y: f32) -> Option<f32> {
        let ((column, across), (row, down)) = (cell(x / TILE), cell(y / TILE));
        let is_wall = |dx, dy| self.tile(column + dx, row + dy) == Ground::Wall;
        is_wall(0, 0).then(|| {
            let nearer = |at: f32| if at < 0.5 { (-1, at) } else { (1, 1.0 - at) };
            let ((dx, to_side), (dy, to_end)) = (nearer(across), nearer(down));
            let gaps = [(dx, 0, to_side), (0, dy, to_end), (dx, dy, to_side.max(to_end))];
            let open = gaps.into_iter().filter(|&(dx, dy, _)| !is_wall(dx, dy));
            open.fold(0.5, |least: f32, (.., distance)| least.min(distance)) * TILE
        })
    }

    fn surface(&self, x: f32, y: f32) -> Surface {
        if let Some(inside) = self.inside_wall(x, y) {
            let top = bricks(x, y, TILE / 2.0);
            let paint = top.paint.glow(hex(0xe8d8b8), 0.3) * (0.5 + 0.6 * smooth(0.0, 3.0, inside));
            return Surface {
                paint,
                height: top.height + 4.0 + 6.0 * smooth(0.0, 5.0, inside),
                ..top
            };
        }
        let floor =
            paving(x, y).shaded(0.9 - 0.65 * smooth(0.0, 0.6, self.share(Ground::Wall, x, y)));
        let depth = self.depth(Ground::Lava, x, y).max(self.depth(Ground::Water, x, y));
        let shore = floor.shaded(1.0 - 0.6 * smooth(-7.0, 0.0, depth));
        shore.under(Surface::flat(hex(0x141418), 0.0), depth)
    }

    /// Brightest at the shore, which is all of a pool that indirect light sees.
    fn glow(&self, x: f32, y: f32) -> Color {
        const LAVA: [Paint; 4] = [hex(0x1c0402), hex(0x901804), hex(0xf8500c), hex(0xffb030)];
        const WATER: [Paint; 4] = [hex(0x031838), hex(0x064488), hex(0x1490ec), hex(0x70dcff)];
        for (pool, colors) in [(Ground::Lava, LAVA), (Ground::Water, WATER)] {
            let depth = self.depth(pool, x, y);
            if depth > -0.6 && self.inside_wall(x, y).is_none() {
                let vein = smooth(0.13, 0.0, (fractal(x * 0.06, y * 0.06, 3) - 0.5).abs());
                let inner = 0.1 + 0.3 * noise(x * 0.03, y * 0.03) + 0.6 * vein * vein;
                let heat = inner.max(0.78 * smooth(11.0, 3.0, depth));
                let alpha = 255.0 * smooth(-0.6, 0.6, depth);
                return gradient(&colors, heat).color().with_alpha(alpha as u8);
            }
        }
        Color::TRANSPARENT
    }
}
