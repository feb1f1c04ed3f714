//! What lighting adds to a frame, with bevy_light_2d and with ours.

use bevy::prelude::{Entity, With};
use bevy_veilfx::Lamp2d;
use veilfx::Image;

use crate::level::{Home, Level, Lighting};
use crate::rig::{Rig, Setup, race};

/// Two pixels are alike if no channel is more levels apart than this.
const ALIKE: u8 = 8;

pub fn run() {
    let scenes = [
        ("1 lamp of radius 800, 10 boxes", Level::new(1, 800.0, 10, 1.0), 1.0, 15),
        ("256 lamps of radius 100, 100 boxes", Level::new(256, 100.0, 100, 1.0), 10.0, 5),
        (
            "10,000 such lamps, 2,500 boxes, 1/25 in view",
            Level::new(10_000, 100.0, 2500, 5.0),
            10.0,
            5,
        ),
    ];
    let mut are_alike = true;
    println!("{}\n", Rig::new(Setup::Tiny, |_| {}).adapter());
    println!(
        "| scene | unlit frame | bevy_light_2d adds | ours adds | ratio | target | pixels unlike | with our shadows off |"
    );
    println!("|---|--:|--:|--:|--:|---|--:|--:|");
    for (number, (name, level, target, rounds)) in (1..).zip(scenes) {
        let contenders = [Lighting::None, Lighting::Peer, Lighting::Ours];
        let mut rigs = contenders.map(|lighting| level.rig(Setup::Full, lighting));
        let [unlit, theirs, ours] = race(&mut rigs, rounds);
        let (theirs, ours) = (theirs - unlit, ours - unlit);
        let [unlike, unshaded] = compare(&mut rigs, number);
        let ratio = theirs / ours;
        let verdict = if ratio >= target { "met" } else { "**missed**" };
        println!(
            "| {name} | {unlit:.0} | {theirs:.0} | {ours:.0} | {ratio:.1}x | {target}x: {verdict} | {unlike:.2}% | {unshaded:.1}% |"
        );
        are_alike &= unlike < 2.0 && unlike < unshaded / 4.0;
    }
    println!("\nThe pictures are in {}.\n", env!("CARGO_TARGET_TMPDIR"));
    assert!(are_alike, "the two plugins' pictures are not alike");
}

/// The percentage of pixels that are unlike, and the same without our shadows, which shows that
/// the check would notice those.
fn compare([_, theirs, ours]: &mut [Rig; 3], scene: u32) -> [f64; 2] {
    let pictures = [theirs.picture(), ours.picture()];
    for (side, picture) in ["bevy_light_2d", "veilfx"].into_iter().zip(&pictures) {
        let path = format!("{}/{scene}-{side}.png", env!("CARGO_TARGET_TMPDIR"));
        let (width, height, kind) = (picture.width(), picture.height(), image::ColorType::Rgba8);
        image::save_buffer(path, picture.as_bytes(), width, height, kind).unwrap();
    }
    let world = ours.app.world_mut();
    for lamp in Vec::from_iter(world.query_filtered::<Entity, With<Lamp2d>>().iter(world)) {
        world.entity_mut(lamp).remove::<Home>().get_mut::<Lamp2d>().unwrap().shadows = false;
    }
    ours.frame();
    [unlike(&pictures[0], &pictures[1]), unlike(&pictures[0], &ours.picture())]
}

fn unlike(first: &Image, second: &Image) -> f64 {
    let pairs = first.pixels().iter().zip(second.pixels());
    let is_unlike = |(a, b): &(&veilfx::Color, &veilfx::Color)| {
        a.r.abs_diff(b.r).max(a.g.abs_diff(b.g)).max(a.b.abs_diff(b.b)) > ALIKE
    };
    100.0 * pairs.filter(is_unlike).count() as f64 / first.pixels().len() as f64
}
