use rand::rngs::StdRng;
use veilfx::rnd::{Fast, Qb, Rnd};
use veilfx::{Blend, Color, Dissolver, Image, Order, Result, cpu};

use crate::support::*;

fn to_white((width, height): (u32, u32)) -> Dissolver {
    Dissolver::new(Color::BLACK, Color::WHITE).unwrap().size(width, height).unwrap()
}

fn shown(dissolver: &mut Dissolver, ticks: u64, size: (u32, u32)) -> Vec<bool> {
    dissolver.seek(ticks);
    expected(&dissolver.frame(), size).pixels().iter().map(|&pixel| pixel == Color::WHITE).collect()
}

fn count(shown: &[bool]) -> usize {
    shown.iter().filter(|&&shown| shown).count()
}

#[test]
fn run_lengths_follow_the_formulas() -> Result<()> {
    // ceil(2,073,600 * 4.60517019), ceil(0.5 * 12 * 4.60517 / 5), and ceil(12 / 5).
    assert_eq!(to_white((1920, 1080)).total_ticks(), 9_549_281);
    let small = to_white((31, 17)).block_size(8)?.blocks_per_tick(5)?;
    assert_eq!(small.clone().stop_threshold(0.5)?.total_ticks(), 6);
    assert_eq!(small.clone().stop_threshold(0.0)?.total_ticks(), 1);
    let mut shuffled = small.order(Order::Shuffle);
    assert_eq!([(); 4].map(|()| shuffled.update()), [true, true, true, false]);
    assert!(shuffled.is_done() && shuffled.ticks() == 3);
    Ok(())
}

#[test]
fn the_first_stamp_lands_where_freebasics_numbers_say() {
    // Seed 42 starts 0.8665, 0.1258 by default, and 0.2523, 0.0881 with the fast generator.
    let first = |mut dissolver| shown(&mut dissolver, 1, (100, 50)).iter().position(|&shown| shown);
    assert_eq!(first(to_white((100, 50)).seed(42)), Some(6 * 100 + 86));
    assert_eq!(first(to_white((100, 50)).seed(42).generator::<Fast>()), Some(4 * 100 + 25));
}

#[test]
fn random_order_stamps_column_then_row_and_ends_whole() -> Result<()> {
    let size = (31, 17);
    let mut dissolver = to_white(size).block_size(4)?.blocks_per_tick(3)?.seed(7);
    let (mut rnd, mut hit) = (Rnd::new(), [[false; 8]; 5]);
    rnd.reseed(7);
    for tick in 0..dissolver.total_ticks() {
        let wanted: Vec<_> =
            (0..31 * 17).map(|index| hit[index / 31 / 4][index % 31 / 4]).collect();
        assert_eq!(shown(&mut dissolver, tick, size), wanted, "tick {tick}");
        for _ in 0..3 {
            let col = (rnd.number() * 8.0) as usize;
            hit[(rnd.number() * 5.0) as usize][col] = true;
        }
    }
    assert_eq!(count(&shown(&mut dissolver.stop_threshold(0.01)?, u64::MAX, size)), 31 * 17);
    Ok(())
}

#[test]
fn shuffle_adds_exactly_its_blocks_and_takes_none_back() -> Result<()> {
    let shuffle = to_white((23, 11)).order(Order::Shuffle).blocks_per_tick(10)?;
    for mut dissolver in
        [shuffle.clone(), shuffle.clone().generator::<Qb>(), shuffle.generator::<StdRng>()]
    {
        let mut before = vec![false; 253];
        for tick in 0..=26 {
            let now = shown(&mut dissolver, tick, (23, 11));
            assert_eq!(count(&now), 253.min(tick as usize * 10));
            assert!(before.iter().zip(&now).all(|(before, now)| now >= before));
            before = now;
        }
    }
    Ok(())
}

#[test]
fn shuffle_has_no_stripes_or_grid() {
    let side = 256;
    for seed in 0..3 {
        let shown =
            shown(&mut to_white((256, 256)).order(Order::Shuffle).seed(seed), 32768, (256, 256));
        let sign = |x: usize, y: usize| if shown[y % side * side + x % side] { 1.0 } else { -1.0 };
        for (dx, dy) in (0..9).flat_map(|dx| (0..9).map(move |dy| (dx, dy))).skip(1).chain([
            (255, 1),
            (16, 0),
            (0, 64),
        ]) {
            let sum: f64 = (0..side * side)
                .map(|index| {
                    sign(index % side, index / side) * sign(index % side + dx, index / side + dy)
                })
                .sum();
            // Noise has a standard deviation of 256 here.
            assert!(sum.abs() < 4.5 * 256.0, "seed {seed}, offset ({dx}, {dy}): {sum}");
        }
    }
}

#[test]
fn each_blend_lands_once_however_often_a_block_is_hit() -> Result<()> {
    let to = Image::from_fn(2, 1, |x, _| {
        [Color::MAGENTA.with_alpha(51), Color::BLUE.with_alpha(51)][x as usize]
    })?;
    let cases = [
        (Blend::Pset, [Color::MAGENTA.with_alpha(51), Color::BLUE.with_alpha(51)]),
        (Blend::Trans, [Color::GREEN, Color::BLUE.with_alpha(51)]),
        (Blend::Alpha, [Color::rgb(51, 204, 51), Color::rgb(0, 204, 51)]),
    ];
    for (blend, wanted) in cases {
        let mut dissolver = Dissolver::new(Color::GREEN, &to)?.block_size(2)?.blend(blend);
        while dissolver.update() {
            assert_eq!(expected(&dissolver.frame(), (2, 1)).pixels(), wanted);
        }
        assert_eq!(dissolver.ticks(), 5);
    }
    Ok(())
}

#[test]
fn stamping_stops_once_every_block_is_hit() -> Result<()> {
    // Drawing this many stamps would never end.
    let mut dissolver = to_white((64, 64)).stop_threshold(1e14)?;
    dissolver.seek(dissolver.total_ticks() / 2);
    let mut picture = filled((64, 64), Color::RED);
    cpu::Renderer::new().render(&dissolver.frame(), &mut picture)?;
    assert_eq!(picture, filled((64, 64), Color::WHITE));
    Ok(())
}

#[test]
fn another_target_shows_the_same_share() {
    assert_eq!(count(&shown(&mut to_white((10, 10)).order(Order::Shuffle), 25, (40, 20))), 200);
}

#[test]
fn bad_input_is_named() {
    let dissolver = || to_white((4, 4));
    assert_error(dissolver().block_size(0), "block_size is 0");
    assert_error(dissolver().blocks_per_tick(0), "blocks_per_tick is 0");
    assert_error(dissolver().stop_threshold(f64::NAN), "stop_threshold is NaN");
    assert_error(dissolver().stop_threshold(f64::INFINITY), "stop_threshold is inf");
    assert_error(dissolver().size(16385, 1), "16385x1");
}
