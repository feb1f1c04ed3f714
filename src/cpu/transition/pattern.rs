//! The masks' values, row by row, in loops that the compiler vectorises.

use crate::cpu::lanes::floor_sqrt;
use crate::cpu::source::neighbours;
use crate::transition::mask::{Field, MaskImage};

/// Repeating patterns overflow on purpose.
#[inline(always)]
fn along([per_x, per_y, start]: [i32; 3], x: usize, y: u32) -> i32 {
    start.wrapping_add(per_y.wrapping_mul(y as i32)).wrapping_add(per_x.wrapping_mul(x as i32))
        >> 14
}

#[inline(always)]
pub(super) fn fill<'a>(
    rows: impl Iterator<Item = (u32, &'a mut [u16])>,
    &Field { axes: [u, v], .. }: &Field,
    pattern: impl Fn(i32, i32) -> i32,
) {
    for (y, row) in rows {
        for (x, value) in row.iter_mut().enumerate() {
            *value = pattern(along(u, x, y), along(v, x, y)).clamp(0, 0xFFFF) as u16;
        }
    }
}

#[inline(always)]
pub(super) fn iris(u: i32, v: i32) -> i32 {
    (floor_sqrt((u * u + v * v) as u32) << 1) as i32
}

/// Finds the angle within an eighth of a turn, and mirrors it into place.
#[inline(always)]
pub(super) fn clock(right: i32, up: i32) -> i32 {
    let (short, long) = (right.abs().min(up.abs()), right.abs().max(up.abs()).max(1));
    // Unlike a division of whole numbers, this has a vector instruction.
    let slope = (f64::from(short << 15) / f64::from(long)) as i32;
    let curve = (((slope * (0x8000 - slope)) >> 15) * (((slope * 692) >> 15) + 2552)) >> 15;
    let mut angle = curve + (slope >> 2);
    for (is_mirrored, about) in
        [(right.abs() > up.abs(), 1 << 14), (up < 0, 1 << 15), (right < 0, 1 << 16)]
    {
        angle = if is_mirrored { about - angle } else { angle };
    }
    angle
}

/// Clouds are upright, so all the rows in a cell of the lattice share its two lines.
#[inline(always)]
pub(super) fn clouds<'a>(rows: impl Iterator<Item = (u32, &'a mut [u16])>, field: &Field) {
    let (width, [u, v]) = (field.size.width as usize, field.axes);
    let mut octaves: [_; 5] = std::array::from_fn(|_| (None, [vec![0; width], vec![0; width]]));
    let mut sums = vec![0; width];
    for (y, row) in rows {
        sums.fill(0);
        for (octave, (kept, lines)) in (0..).zip(&mut octaves) {
            let seed = field.seed.wrapping_mul(5).wrapping_add(octave).wrapping_mul(0xC2B2_AE3D);
            let (cell, down) = cell_and_share(along(v, 0, y), octave);
            if kept.replace(cell) != Some(cell) {
                for (below, line) in (0..).zip(lines.iter_mut()) {
                    let salt = seed ^ cell.wrapping_add(below).wrapping_mul(0x85EB_CA77);
                    for (x, value) in line.iter_mut().enumerate() {
                        let (column, across) = cell_and_share(along(u, x, y), octave);
                        let (left, right) =
                            (hash(column, salt), hash(column.wrapping_add(1), salt));
                        *value = left + (((right - left) * across) >> 14) - 0x8000;
                    }
                }
            }
            for (sum, (&top, &bottom)) in sums.iter_mut().zip(lines[0].iter().zip(&lines[1])) {
                *sum += (top + (((bottom - top) * down) >> 14)) >> octave;
            }
        }
        for (value, &sum) in row.iter_mut().zip(&sums) {
            *value = (((sum * 25) >> 5) + 0x8000).clamp(0, 0xFFFF) as u16;
        }
    }
}

#[inline(always)]
fn cell_and_share(coordinate: i32, octave: u32) -> (u32, i32) {
    let place = (coordinate << octave) + 5923 * octave as i32;
    let t = (place >> 4) & 1023;
    ((place >> 14) as u32, ((3072 - t - t) * t * t) >> 16)
}

#[inline(always)]
fn hash(column: u32, salt: u32) -> i32 {
    let first = column.wrapping_mul(0x9E37_79B1) ^ salt;
    let second = (first ^ (first >> 15)).wrapping_add(1).wrapping_mul(0x2C1B_3C6D);
    ((second ^ (second >> 13)).wrapping_mul(0x297A_2D39) >> 16) as i32
}

#[inline(always)]
pub(super) fn stretch<'a>(
    rows: impl Iterator<Item = (u32, &'a mut [u16])>,
    field: &Field,
    image: &MaskImage,
) {
    let columns = neighbours(field.size.width, field.axes[0][0], image.size.width);
    let lines = neighbours(field.size.height, field.axes[1][1], image.size.height);
    let blend = |near: u16, far: u16, weight: u8| {
        let sum = u32::from(near) * u32::from(!weight) + u32::from(far) * u32::from(weight);
        ((sum + 127) / 255) as u16
    };
    for (y, row) in rows {
        let (top, bottom, down) = lines[y as usize];
        let pair = [top, bottom].map(|y| &image.values[(y * image.size.width) as usize..]);
        for (value, &(left, right, across)) in row.iter_mut().zip(&columns) {
            let [top, bottom] =
                pair.map(|line| blend(line[left as usize], line[right as usize], across));
            *value = blend(top, bottom, down);
        }
    }
}
