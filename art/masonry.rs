//! The dungeon's surfaces, seen from above. Lengths are world units, with (0, 0) in the middle of
//! the floor.

use std::f32::consts::TAU;

use super::brush::{Paint, bell, cell, chance, fractal, hex, length, noise, smooth};
use super::room::{Prop, Room};

#[derive(Clone, Copy, Default)]
pub struct Surface {
    pub paint: Paint,
    pub height: f32,
    /// Which way the whole surface leans, beside its own bumps.
    pub lean: [f32; 2],
}

const MORTAR: Paint = hex(0x2c2826);
const IRON: Paint = hex(0x4c4a50);
const GOLD: Paint = hex(0xe0b050);

/// The radius of the water in the middle of the room.
pub const POOL: f32 = 34.0;

impl Surface {
    pub fn flat(paint: Paint, height: f32) -> Self {
        Self { paint, height, lean: [0.0; 2] }
    }

    /// `other` laid on this, as far as the point is `depth` inside it.
    pub fn under(self, other: Self, depth: f32) -> Self {
        let share = smooth(-0.6, 0.6, depth);
        let height = self.height + (other.height - self.height) * share;
        let lean = if share > 0.5 { other.lean } else { self.lean };
        Self { paint: self.paint.mix(other.paint, share), height, lean }
    }

    pub fn shaded(self, light: f32) -> Self {
        Self { paint: self.paint * light, ..self }
    }
}

pub fn surface(room: &Room, x: f32, y: f32) -> Surface {
    let [half_width, half_height] = room.floor;
    let depth = if y < 0.0 { Room::FAR_WALL } else { Room::NEAR_WALL };
    let (up_side, up_end) =
        ((x.abs() - half_width) / Room::SIDE_WALL, (y.abs() - half_height) / depth);
    let corner = 1.0 - 0.55 * bell(up_side - up_end, 0.1);
    let mut surface = if up_side.max(up_end) < 0.0 {
        let from_wall = (half_width - x.abs()).min(half_height - y.abs());
        floor(x, y, from_wall).shaded(0.45 + 0.55 * smooth(-8.0, 22.0, from_wall))
    } else if up_side > up_end {
        // The walls lean outwards, as they do when seen from above.
        let along = y * half_height / (half_height + up_side * depth);
        let bricks = bricks(along + 700.0 * x.signum(), up_side * Room::SIDE_WALL, 14.0);
        Surface { lean: [-0.7 * x.signum(), 0.0], ..bricks.shaded(corner) }
    } else {
        let along = x * half_width / (half_width + up_end * Room::SIDE_WALL);
        let wall = if y < 0.0 {
            far_wall(room, along, up_end * depth)
        } else {
            bricks(along, up_end * depth, 12.0)
        };
        Surface { lean: [0.0, -0.45 * y.signum()], ..wall.shaded(corner) }
    };
    for &[torch_x, torch_y] in &room.torches {
        surface = sconce(surface, x - torch_x, y - torch_y);
    }
    for &(prop, [at_x, at_y]) in &room.props {
        if (x - at_x).abs().max((y - at_y).abs()) < prop.radius() + 16.0 {
            surface = stand(prop, surface, x - at_x, y - at_y);
        }
    }
    surface
}

/// A floor with no walls and nothing on it.
pub fn paving(x: f32, y: f32) -> Surface {
    floor(x + 400.0, y + 400.0, 1e5)
}

/// One worn block. `inside` is the distance to its nearest joint, and `luck` tells it from others.
fn block(tones: [Paint; 2], inside: f32, luck: f32, x: f32, y: f32) -> Surface {
    let (x, y) = (x + luck * 431.0, y + luck * 173.0);
    let (lumps, grit) = (fractal(x * 0.07, y * 0.07, 4), noise(x * 0.6, y * 0.6));
    let inside = inside - 2.4 * (fractal(x * 0.13, y * 0.13, 2) - 0.35).max(0.0);
    let vein = (fractal(x * 0.03, y * 0.03, 3) - 0.5).abs();
    let crack = if cell(luck * 37.0).1 < 0.22 { smooth(0.016, 0.002, vein) } else { 0.0 };
    let tone = 0.74 + 0.2 * cell(luck * 91.0).1 + 0.26 * lumps + 0.07 * grit - 0.4 * crack;
    let rounded = 1.0 - (1.0 - (inside / 4.5).clamp(0.0, 1.0)).powi(2);
    Surface::flat(
        MORTAR.mix(tones[0].mix(tones[1], luck) * tone, smooth(-0.2, 1.5, inside)),
        rounded * (2.0 + 3.0 * lumps + 0.16 * grit - 0.8 * crack),
    )
}

/// Courses of blocks of uneven length: the distance to the nearest joint, and the block's luck.
fn bond(along: f32, up: f32, [long, high]: [f32; 2], unevenness: f32) -> (f32, f32) {
    let (course, within) = cell(up / high);
    let along = along / long + 0.5 * course as f32 + unevenness * chance(course, 5);
    let joint = |index: i32| index as f32 + unevenness * (chance(index, course) - 0.5);
    let nearest = cell(along + 0.5).0;
    let index = nearest - i32::from(along < joint(nearest));
    let to_end = (along - joint(index)).min(joint(index + 1) - along) * long;
    let to_bed = within.min(1.0 - within) * high;
    let corner = length((5.0 - to_end).max(0.0), (5.0 - to_bed).max(0.0));
    (if corner > 0.0 { 5.0 - corner } else { to_end.min(to_bed) }, chance(index + 99, course))
}

fn mossy(surface: Surface, x: f32, y: f32, damp: f32) -> Surface {
    let growth = fractal(x * 0.016 + 3.0, y * 0.016, 5) + damp - 0.035 * surface.height;
    let (cover, tufts) = (smooth(0.52, 0.66, growth), noise(x * 0.7, y * 0.7));
    let moss = hex(0x3e5a2c).mix(hex(0x74904a), tufts);
    let height = surface.height + cover * 0.6 * tufts;
    Surface { paint: surface.paint.mix(moss, 0.8 * cover), height, ..surface }
}

pub fn bricks(along: f32, up: f32, course: f32) -> Surface {
    let (inside, luck) = bond(along, up, [36.0, course], 0.25);
    let brick = block([hex(0x946c5c), hex(0x8c8078)], inside, luck, along, up);
    mossy(brick, along, up + 500.0, 0.12 * smooth(40.0, 0.0, up) - 0.04)
}

fn floor(x: f32, y: f32, from_wall: f32) -> Surface {
    let (radius, turn) = (length(x, y), y.atan2(x) / TAU + 0.5);
    let ring = |from: f32, to: f32, stones: f32, tones| {
        let (index, along) = cell(turn * stones);
        let to_joint = along.min(1.0 - along) * TAU * radius / stones;
        block(tones, to_joint.min(radius - from).min(to - radius), chance(index, to as i32), x, y)
    };
    let (pale, slate) = ([hex(0xb8b0a0), hex(0xa4a4a8)], [hex(0x6c7480), hex(0x80808c)]);
    let stone = match radius {
        ..POOL => {
            let net = (fractal(x * 0.11, y * 0.11, 2) - 0.5).abs();
            let water =
                hex(0x1c7c9c).mix(hex(0xb0f4f0), 0.6 * bell(net, 0.05) + bell(radius, 15.0));
            return Surface::flat(water * (0.4 + 0.6 * smooth(POOL, POOL - 10.0, radius)), 0.0);
        }
        ..48.0 => {
            let rim = ring(POOL, 48.0, 10.0, pale);
            Surface { height: 1.8 * rim.height, ..rim }
        }
        ..64.0 => ring(48.0, 64.0, 22.0, slate),
        ..88.0 => ring(64.0, 88.0, 16.0, pale),
        ..100.0 => ring(88.0, 100.0, 44.0, slate),
        _ => {
            let (inside, luck) = bond(x, y, [52.0, 35.0], 0.55);
            block([hex(0x868a94), hex(0xa09888)], inside.min(radius - 100.0), luck, x, y)
        }
    };
    mossy(stone, x, y, 0.13 * smooth(70.0, 0.0, from_wall) + 0.12 * bell(radius - 48.0, 14.0))
}

/// The wall that faces the viewer, with a door and two banners.
fn far_wall(room: &Room, along: f32, up: f32) -> Surface {
    let mut wall = bricks(along, up, 17.0);

    let (spring, over) = (52.0, (up - 52.0).max(0.0));
    let from_axis = length(along, over);
    if from_axis < 60.0 {
        let round = if over > 0.0 { over.atan2(along.abs()) * 42.0 } else { up - spring };
        let (index, within) = cell(round / 18.85);
        let inside = (within.min(1.0 - within) * 18.85).min(from_axis - 33.0).min(51.0 - from_axis);
        let luck = chance(index, i32::from(along < 0.0 && index < 3));
        let arch = block([hex(0xb8b0a0), hex(0x9c9ca4)], inside, luck, along, up);
        wall = wall.under(arch, 51.0 - from_axis);

        let strap = 2.6 - (up - 18.0).abs().min((up - 56.0).abs());
        let handle = 1.2 - (length(along - 17.0, up - 36.0) - 4.5).abs();
        let door = planks(along, up, 11.0).under(Surface::flat(IRON, 3.0), strap);
        let door = door.under(Surface::flat(GOLD, 3.0), handle);
        wall =
            wall.under(door.shaded(0.35 + 0.65 * smooth(34.0, 22.0, from_axis)), 33.0 - from_axis);
    }

    let across = along.abs() - 0.7 * room.floor[0];
    let inside = (20.0 - across.abs()).min(106.0 - up).min((up - 22.0 - 0.7 * across.abs()) * 0.8);
    if inside > -8.0 {
        let diamond = across.abs() * 1.5 + (up - 68.0).abs();
        let trim =
            (0.9 - (inside - 3.5).abs()).max(1.6 - (diamond - 15.0).abs()).max(6.0 - diamond);
        let folds = (across * 0.42 + 2.0 * noise(up * 0.03, along * 0.02)).sin();
        let cloth = hex(0xa81e2c).mix(GOLD, smooth(-0.5, 0.5, trim)) * (0.9 + 0.1 * folds);
        wall = wall.shaded(1.0 - 0.5 * smooth(-8.0, 0.0, inside));
        wall = wall.under(Surface::flat(cloth, 5.0 + 1.1 * folds), inside);
    }
    wall.under(Surface::flat(IRON, 7.0), (2.0 - (up - 106.0).abs()).min(26.0 - across.abs()))
}

fn planks(across: f32, along: f32, width: f32) -> Surface {
    let (index, within) = cell(across / width);
    let grain = fractal(across * 0.7, along * 0.05 + 9.0 * index as f32, 2);
    let raised = smooth(0.0, 1.4, within.min(1.0 - within) * width);
    let tone = (0.62 + 0.25 * chance(index, 8) + 0.35 * grain) * (0.45 + 0.55 * raised);
    Surface::flat(hex(0xa87444) * tone, raised + 0.5 * grain)
}

/// A torch in its bracket, with its flame at (0, 0), and the soot above it.
fn sconce(wall: Surface, x: f32, y: f32) -> Surface {
    if x.abs() > 50.0 || y.abs() > 80.0 {
        return wall;
    }
    let wall = wall.shaded(1.0 - 0.45 * bell(x, 15.0) * bell(y + 24.0, 26.0));
    let shaft = (2.8 - 0.04 * y - x.abs()).min(y - 4.0).min(32.0 - y);
    let cup = (7.5 - 0.4 * (y - 3.0) - x.abs()).min(y - 3.0).min(12.0 - y);
    let band = (5.0 - x.abs()).min(1.8 - (y - 22.0).abs());
    // The flame is a lamp, and a plain patch behind it keeps the joints from showing through.
    let patch = bell(x, 8.0) * bell(y + 8.0, 16.0) * 1.6;
    let wall = Surface {
        paint: wall.paint.mix(hex(0x806858), patch),
        height: wall.height * (1.0 - patch).max(0.0),
        ..wall
    };
    wall.under(Surface::flat(hex(0x54341c), 4.0), shaft)
        .under(Surface::flat(IRON * 0.5, 5.0), cup.max(band))
}

/// A prop on the floor, with its centre at (0, 0).
fn stand(prop: Prop, floor: Surface, x: f32, y: f32) -> Surface {
    let (radius, reach, angle) = (length(x, y), prop.radius(), y.atan2(x));
    let (top, inside) = match prop {
        Prop::Pillar => {
            let tones = [hex(0xc4bcac), hex(0xb4b0b0)];
            let flutes = 1.3 * (angle * 8.0).sin().abs();
            let shaft = reach - 7.0 - flutes - radius;
            let base = block(tones, reach - radius + 1.0, 0.3, x, y);
            let base = base.shaded(1.0 - 0.5 * smooth(-4.0, 0.0, shaft));
            let top = block(tones, shaft + 2.0, 0.61, x, y);
            let dome = 6.0 * smooth(-1.0, 7.0, shaft) - 1.2 * bell(radius - 9.0, 1.5);
            (base.under(Surface { height: top.height + dome, ..top }, shaft), reach - radius)
        }
        Prop::Barrel => {
            let staves = planks(angle * reach, radius, TAU * reach / 14.0);
            let rim = Surface { height: staves.height + 3.0, ..staves };
            let lid = planks(0.8 * x + 0.6 * y, 0.8 * y - 0.6 * x, 7.0);
            let lid = lid.shaded(0.55 + 0.35 * smooth(reach - 4.0, reach - 9.0, radius));
            let hoop = Surface::flat(IRON * 1.5, 2.0 + 0.8 * (reach - radius));
            (hoop.under(rim, reach - 2.0 - radius).under(lid, reach - 5.0 - radius), reach - radius)
        }
        Prop::Crate { turn } => {
            let (sin, cos) = turn.sin_cos();
            let (x, y) = (x * cos + y * sin, y * cos - x * sin);
            let inside = Prop::CRATE_SIDE / 2.0 - x.abs().max(y.abs());
            let batten = (6.0 - inside).max(3.0 - (x - y).abs() * 0.7);
            let frame = Surface::flat(hex(0xb88850) * (0.75 + 0.3 * noise(x * 0.3, y * 0.3)), 3.5);
            let boards = planks(x, y, 8.0).shaded(0.9 - 0.4 * smooth(-3.0, 0.0, batten));
            (boards.under(frame, batten), inside)
        }
        Prop::Brazier => {
            let coals =
                hex(0x381008).mix(hex(0xff9838), smooth(0.3, 0.75, noise(x * 0.4, y * 0.4)));
            let bowl = Surface::flat(IRON, 4.0 * bell(radius - reach + 2.5, 3.0));
            let feet = 4.0 * smooth(0.85, 1.0, (angle * 4.0 + TAU / 2.0).cos());
            (bowl.under(Surface::flat(coals, 0.0), reach - 4.5 - radius), reach + feet - radius)
        }
    };
    floor.shaded(1.0 - 0.6 * smooth(-11.0, 2.0, inside)).under(top, inside)
}
