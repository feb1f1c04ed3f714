//! Multiplies a scene's light into the canvas.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16, i32x16};

use super::emitter;
use super::indirect::gather::Field;
use super::indirect::{Setting, Solver};
use super::lamp::Lighter;
use super::vectors::Vectors;
pub use super::view::Map;
use super::view::{Planes, ROWS, turned};
use crate::cpu::blend::OPAQUE;
use crate::cpu::lanes::{
    Channels, LANES, WHITE, apart, channel, channels, decode, encode, load, pack, store, threshold,
};
use crate::cpu::rows::Workers;
use crate::lighting::faces::Faces;
use crate::lighting::grid::UNIT;
use crate::lighting::plan::{Plan, Planner};
use crate::lighting::stage::{Maps, Stage};
use crate::{Canvas, Color};

/// What is kept from frame to frame.
#[derive(Default)]
pub struct Scenes {
    planner: Planner,
    cells: Vec<f32>,
    solver: Solver,
}

struct Job<'a> {
    plan: &'a Plan<'a>,
    maps: &'a Maps<Map>,
    field: Option<Field<'a>>,
    /// Only if any of them glows.
    faces: Option<&'a Faces>,
    /// The thresholds of rounding, which repeat every eight rows.
    rounding: [[f32; LANES]; 8],
}

impl Job<'_> {
    #[inline(always)]
    fn glow<'a, S: Simd>(
        &self,
        simd: S,
        start: [u32; 2],
        room: &'a mut Planes<S>,
    ) -> Option<&'a Planes<S>> {
        emitter::glow(simd, self.plan, self.faces?, start, room)
    }
}

/// What sixteen pixels are lit by.
struct Terms<'a, S: Simd> {
    light: &'a Channels<S>,
    sight: &'a Channels<S>,
    /// That of occluders.
    glow: Option<&'a Channels<S>>,
}

/// Red, green and blue of the light, and then of sight.
const PLANES: usize = 6;

impl Scenes {
    pub fn draw(
        &mut self,
        workers: Workers,
        canvas: &mut Canvas<'_>,
        maps: &Maps<Map>,
        stage: &Stage,
    ) {
        let (size, plan) = (canvas.size, &self.planner.plan(stage, canvas.size));
        let faces = self.planner.faces(stage, &plan.view);
        let field = faces.as_ref().zip(stage.settings.indirect).map(|(faces, indirect)| {
            let setting = Setting {
                indirect,
                stage,
                target: &plan.view,
                faces,
                emission: maps.emission.as_ref(),
            };
            self.solver.solve(workers, &mut self.planner, setting)
        });
        let ([left, top], lattice) = (plan.view.dither_phase(), plan.view.lattice);
        let rounding = std::array::from_fn(|y| {
            std::array::from_fn(|x| {
                threshold(left + x as u32, top + y as u32, stage.settings.dither)
            })
        });
        let job = &Job {
            plan,
            maps,
            field,
            faces: faces.as_ref().filter(|faces| faces.glow()),
            rounding,
        };
        let stride = (lattice.width as usize).next_multiple_of(LANES);
        if !job.plan.view.has_cells() {
            return workers.bands(
                canvas,
                0..size.height,
                ROWS as u32,
                8 * size.area(),
                |top, band| {
                    light_band(workers, job, top, Out::Pixels(band));
                },
            );
        }
        self.cells.resize(PLANES * stride * lattice.height as usize, 0.0);
        workers.chunks(
            &mut self.cells,
            PLANES * stride * ROWS,
            16 * lattice.area(),
            |band, cells| {
                light_band(workers, job, band * ROWS as u32, Out::Cells(cells));
            },
        );
        let cells = &self.cells[..];
        workers.bands(canvas, 0..size.height, ROWS as u32, 2 * size.area(), |top, band| {
            dispatch!(workers.level, simd => spread_cells(simd, job, cells, stride, top, band));
        });
    }
}

enum Out<'a, 'b> {
    Pixels(&'a mut Canvas<'b>),
    /// Each row of cells has its planes one after another.
    Cells(&'a mut [f32]),
}

/// One function for both ways out, since its code is large.
fn light_band(workers: Workers, job: &Job<'_>, top: u32, mut out: Out<'_, '_>) {
    let width = job.plan.view.lattice.width as usize;
    dispatch!(workers.level, simd => {
        let mut lighter = Lighter::new(simd, job.plan, job.maps, job.field.as_ref());
        let mut room = lighter.light;
        for left in (0..width).step_by(LANES) {
            lighter.light(simd, [left as u32, top]);
            match &mut out {
                Out::Pixels(band) => {
                    let glow = job.glow(simd, [left as u32, top], &mut room);
                    for row in 0..band.size.height as usize {
                        let terms = Terms { light: &lighter.light[row], sight: &lighter.sight[row], glow: glow.map(|glow| &glow[row]) };
                        compose(simd, job, [left as u32, top + row as u32], terms, &mut band.row(row as u32)[left..]);
                    }
                }
                Out::Cells(cells) => {
                    let stride = width.next_multiple_of(LANES);
                    for (row, planes) in cells.chunks_exact_mut(PLANES * stride).enumerate() {
                        for (plane, values) in planes.chunks_exact_mut(stride).zip(lighter.light[row].iter().chain(&lighter.sight[row])) {
                            plane[left..][..LANES].copy_from_slice(&values.to_array());
                        }
                    }
                }
            }
        }
    });
}

#[inline(always)]
fn spread_cells<S: Simd>(
    simd: S,
    job: &Job<'_>,
    cells: &[f32],
    stride: usize,
    top: u32,
    band: &mut Canvas<'_>,
) {
    let view = &job.plan.view;
    let planes = if job.plan.unseen.is_some() { PLANES } else { 3 };
    let one = f32x16::splat(simd, 1.0);
    let mut room = [[one; 3]; ROWS];
    for left in (0..view.size.width).step_by(LANES) {
        let glow = job.glow(simd, [left, top], &mut room);
        let columns = (i32x16::from_fn(simd, |lane| lane as i32) + left as i32)
            .min(view.size.width as i32 - 1);
        let (mut last, mut values) = (i32x16::splat(simd, -1), [one; PLANES]);
        for row in 0..band.size.height {
            let mut point = Vectors {
                x: columns * UNIT + UNIT / 2,
                y: i32x16::splat(simd, (top + row) as i32 * UNIT + UNIT / 2),
            };
            if view.is_turned() {
                point = turned(point, view.turn);
            }
            // Half a unit is far more than the product can be off.
            let [x, y] = point.minus(Vectors::splat(simd, view.first_cell)).floats();
            let per_pitch = 1.0 / view.pitch as f32;
            let (x, y): (i32x16<S>, i32x16<S>) =
                (((x + 0.5) * per_pitch).to_int(), ((y + 0.5) * per_pitch).to_int());
            let places = y * (PLANES * stride) as i32 + x;
            if !places.simd_eq(last).all_true() {
                last = places;
                let places = places.to_array();
                for (plane, values) in values[..planes].iter_mut().enumerate() {
                    *values =
                        f32x16::from_fn(simd, |lane| cells[places[lane] as usize + plane * stride]);
                }
            }
            let [red, green, blue, sight @ ..] = values;
            compose(
                simd,
                job,
                [left, top + row],
                Terms {
                    light: &[red, green, blue],
                    sight: &sight,
                    glow: glow.map(|glow| &glow[row as usize]),
                },
                &mut band.row(row)[left as usize..],
            );
        }
    }
}

#[inline(always)]
fn compose<S: Simd>(
    simd: S,
    job: &Job<'_>,
    pixel: [u32; 2],
    terms: Terms<'_, S>,
    out: &mut [Color],
) {
    if terms.glow.is_none() && job.maps.emission.is_none() && job.plan.unseen.is_none() {
        return apart!(simd, multiply::<S, true>(simd, job, pixel, terms, out));
    }
    apart!(simd, multiply::<S, false>(simd, job, pixel, terms, out));
}

/// It is `PLAIN` if nothing glows and there is no eye, which spares many registers.
#[inline(always)]
fn multiply<S: Simd, const PLAIN: bool>(
    simd: S,
    job: &Job<'_>,
    [x, y]: [u32; 2],
    Terms { light, sight, glow: own }: Terms<'_, S>,
    out: &mut [Color],
) {
    let base = load(simd, out);
    let (levels, mut glow) = (channels(base), [f32x16::splat(simd, 0.0); 3]);
    if let Some(map) = job.maps.emission.as_ref().filter(|_| !PLAIN) {
        let pixels = load(simd, &map.rows.row(y)[x as usize..]);
        let strength = channel(pixels, 3) * (job.plan.settings.emission_strength / 255.0);
        let linear = decode(channels(pixels));
        glow = [linear[0] * strength, linear[1] * strength, linear[2] * strength];
    }
    if let Some(own) = own.filter(|_| !PLAIN) {
        for (glow, own) in glow.iter_mut().zip(own) {
            *glow = own.mul_add(WHITE, *glow);
        }
    }
    let mut linear = decode(levels);
    for index in 0..3 {
        let lit = if PLAIN {
            linear[index] * light[index]
        } else {
            linear[index].mul_add(light[index], glow[index]) * sight[index]
        };
        linear[index] = lit.min(WHITE);
    }
    let mut lit = encode(linear);
    // The curves are approximate, but daylight must not be dithered.
    for index in 0..3 {
        let is_unchanged = if PLAIN {
            light[index].simd_eq(1.0)
        } else {
            (light[index] * sight[index]).simd_eq(1.0) & glow[index].simd_eq(0.0)
        };
        lit[index] = is_unchanged.select(levels[index], lit[index]);
    }
    store(
        pack(lit, f32x16::load_array_ref(simd, &job.rounding[y as usize % 8])) | (base & OPAQUE),
        out,
    );
}
