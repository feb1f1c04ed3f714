//! Indirect light: probes take their places, are linked, and then see once for each round.

mod cascade;
mod cover;
pub(super) mod gather;
mod hit;
mod link;
mod planes;
mod station;
mod trace;

use fearless_simd::dispatch;

use self::cascade::Sweep;
use self::cover::Cover;
use self::gather::{Field, Light};
use self::link::Row;
use self::station::Station;
use self::trace::Tracer;
use super::lamp::Lighter;
use super::view::{Map, ROWS};
use crate::Indirect;
use crate::cpu::rows::Workers;
use crate::lighting::faces::{BIN_CELLS, Faces};
use crate::lighting::grid::plus;
use crate::lighting::plan::Planner;
use crate::lighting::probes::{Probes, WAYS};
use crate::lighting::stage::{Maps, Stage};
use crate::lighting::view::View;

/// Buffers alone: no frame reads what another has left in them.
#[derive(Default)]
pub(super) struct Solver {
    stations: Vec<Station>,
    rows: Vec<Row>,
    sweeps: [Sweep; 4],
    sums: Vec<Light>,
    light: Vec<Light>,
}

/// What indirect light is worked out from.
pub(super) struct Setting<'a> {
    pub indirect: Indirect,
    pub stage: &'a Stage,
    pub target: &'a View,
    pub faces: &'a Faces,
    pub emission: Option<&'a Map>,
}

impl Solver {
    pub fn solve<'a>(
        &'a mut self,
        workers: Workers,
        planner: &mut Planner,
        setting: Setting<'a>,
    ) -> Field<'a> {
        let Setting { indirect, stage, target, faces, emission } = setting;
        let (probes, lattice) = (&faces.probes, faces.probes.view.lattice);
        let (width, cost) = (lattice.width as usize, 64 * lattice.area());
        let cover = emission.and_then(|map| Cover::new(workers, map, target, probes));
        let rounds = faces.rounds(indirect, cover.is_some());
        let tracer = Tracer::new(faces, cover, stage.settings.emission_strength);

        self.stations.resize(lattice.area(), Station::OPEN);
        workers.chunks(
            &mut self.stations,
            BIN_CELLS as usize * width,
            cost,
            |bin_row, stations| {
                dispatch!(workers.level, simd => station::place(simd, &tracer, bin_row, stations));
            },
        );
        let stations = &self.stations[..];
        self.rows.resize_with(lattice.height as usize, Row::default);
        workers.chunks(&mut self.rows, 1, cost, |y, rows| {
            dispatch!(workers.level, simd => rows[0].link(simd, &tracer, stations, y as i32));
        });
        if *rounds.end() > 0 && !(stage.lamps.is_empty() && stage.suns.is_empty()) {
            let (plan, maps) = (
                &planner.plan_at_probes(stage, probes),
                &Maps { normals: None, emission: None, surface: None },
            );
            workers.chunks(&mut self.rows, ROWS, cost, |band, rows| {
                dispatch!(workers.level, simd => {
                    link::shine(simd, &mut Lighter::new(simd, plan, maps, None), probes, stations, band * ROWS as u32, rows);
                });
            });
        }

        self.light.clear();
        self.light.resize(lattice.area(), [0.0; 4]);
        self.sums.resize(lattice.area(), [0.0; 4]);
        let (rows, sky) = (&self.rows[..], indirect.sky.to_linear());
        for round in rounds {
            let outside = (round > 0).then_some(&self.light[..]);
            workers.chunks(&mut self.sweeps, 1, cost, |turns, sweeps| {
                let quarter = &probes.quarters[turns as usize];
                dispatch!(workers.level, simd => sweeps[0].run(simd, quarter, rows, outside, sky));
            });
            let sweeps = &self.sweeps;
            workers.chunks(&mut self.sums, ROWS * width, cost / 16, |band, sums| {
                cascade::mean(sweeps, probes, sky, band as usize * ROWS, sums);
            });
            let sums = &self.sums[..];
            workers.chunks(&mut self.light, width, cost / 16, |y, light| {
                blur(probes, &rows[y as usize], sums, y as i32, light)
            });
        }
        Field { tracer, stations, light: &self.light }
    }
}

fn blur(probes: &Probes, row: &Row, sums: &[Light], y: i32, light: &mut [Light]) {
    let (width, height) = (light.len() as i32, probes.view.lattice.height as i32);
    for (x, light) in (0..).zip(light) {
        let (index, through) = (y * width + x, row.through(x as usize));
        let is_inner = x > 0 && y > 0 && x < width - 1 && y < height - 1;
        let [red, green, blue, _] = sums[index as usize];
        let mut sum = [4.0 * red, 4.0 * green, 4.0 * blue, 4.0];
        for (number, way) in WAYS.into_iter().enumerate() {
            if is_inner || probes.index(plus([x, y], way)).is_some() {
                let (other, weight) = (
                    sums[(index + way[1] * width + way[0]) as usize],
                    through[number] * [2.0, 1.0][number % 2],
                );
                sum = std::array::from_fn(|lane| sum[lane] + weight * other[lane]);
            }
        }
        *light = sum.map(|lane| lane / sum[3]);
    }
}
