//! The expected numbers come from FreeBASIC's own runtime.

use rand::{Rng, RngExt, SeedableRng};
use veilfx::rnd::{Fast, Mt, Qb, Rnd};

const INDICES: [usize; 6] = [0, 1, 2, 623, 624, 100_000];

const MT: [(u64, [f64; 6]); 4] = [
    (
        0,
        [
            0.3300995409954339,
            0.3290384791325778,
            0.5324827746953815,
            0.17473651911132038,
            0.4583658711053431,
            0.727597426623106,
        ],
    ),
    (
        1,
        [
            0.4741081390529871,
            0.5322495927102864,
            0.6408230788074434,
            0.4066822212189436,
            0.106699202908203,
            0.23098195693455637,
        ],
    ),
    (
        42,
        [
            0.8665110266301781,
            0.12584477826021612,
            0.3785038157366216,
            0.7473619456868619,
            0.39474146463908255,
            0.764654231024906,
        ],
    ),
    (
        123_456_789,
        [
            0.8600293940398842,
            0.831312955589965,
            0.6572811889927834,
            0.48823531181551516,
            0.4448313245084137,
            0.15791489952243865,
        ],
    ),
];

const FAST: [(u64, [f64; 6]); 4] = [
    (
        0,
        [
            0.23606797284446657,
            0.278566908556968,
            0.8195337599609047,
            0.22628189250826836,
            0.10319529823027551,
            0.9617003200110048,
        ],
    ),
    (
        1,
        [
            0.23645552527159452,
            0.3692706737201661,
            0.5042420323006809,
            0.48731338628567755,
            0.5503751402720809,
            0.2006657449528575,
        ],
    ),
    (
        42,
        [
            0.2523451747838408,
            0.08812504541128874,
            0.5772811982315034,
            0.18960463115945458,
            0.8847486639861017,
            0.9982481675688177,
        ],
    ),
    (
        123_456_789,
        [
            0.2142903469502926,
            0.8758254086133093,
            0.5243400414474308,
            0.2759143125731498,
            0.5072037950158119,
            0.007041964679956436,
        ],
    ),
];

fn numbers<G: Rng>(rnd: &mut Rnd<G>) -> Vec<f64> {
    (0..=100_000).map(|_| rnd.number()).collect()
}

fn check<G: Rng + SeedableRng + Default>(table: [(u64, [f64; 6]); 4]) {
    let mut rnd = Rnd::<G>::default();
    assert_eq!(rnd.number(), table[0].1[0], "unseeded is seed 0");
    for (seed, wanted) in table {
        rnd.reseed(seed);
        let numbers = numbers(&mut rnd);
        assert_eq!(INDICES.map(|index| numbers[index]), wanted, "seed {seed}");
        assert_eq!(rnd.last(), wanted[5]);
    }
}

#[test]
fn all_three_generators_match_freebasic() {
    check::<Mt>(MT);
    check::<Fast>(FAST);
    let numbers = numbers(&mut Rnd::<Qb>::default());
    assert_eq!(
        [0, 1, 2, 100_000].map(|index| numbers[index]),
        [0.7055475115776062, 0.5334240198135376, 0.5795186161994934, 0.2232038378715515]
    );
}

#[test]
fn qb_reseeds_on_a_negative_argument_and_repeats_on_zero() {
    // -1.0 is 0xBF800000, so the state becomes 0x8000BF before its step.
    let wanted = ((0x8000BF_u64 * 0xFD43FD + 0xC39EC3) % (1 << 24)) as f64 / f64::from(1 << 24);
    let mut rnd = Rnd::<Qb>::default();
    assert_eq!([-1.0, 0.0, -1.0].map(|argument| rnd.number_with(argument)), [wanted; 3]);
    assert_ne!(rnd.number_with(1.0), wanted);
}

#[test]
fn entropy_starts_another_sequence_each_time() {
    let fresh = || {
        let mut rnd = Rnd::new();
        rnd.reseed_from_entropy();
        rnd.number()
    };
    assert_ne!([fresh(), fresh()], [fresh(), fresh()]);
}

#[test]
fn the_generators_serve_rand() {
    assert_eq!(Fast::seed_from_u64(0).random::<u32>(), 1_013_904_223);
}
