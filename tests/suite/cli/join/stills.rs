use veilfx::{Color, Image, io};

use crate::cli::{Shell, a, b, errors};
use crate::io::{played, y4m_parts};

#[test]
fn each_still_is_alone_for_the_hold_and_overlaps_for_the_duration() {
    let shell = Shell::new();
    let frames = shell.joined("black red black --size 2x2 --fps 10 --hold 0.2 --duration 0.4");
    let reds: Vec<_> = frames.iter().map(|frame| frame.pixels()[0].r).collect();
    assert_eq!(reds, [0, 0, 51, 102, 153, 204, 255, 255, 204, 153, 102, 51, 0, 0]);

    let eased = shell.joined("black red --size 2x2 --fps 1 --hold 0 --easing quad-in");
    assert_eq!(eased, [Image::new(2, 2, Color::rgb(64, 0, 0)).unwrap()]);
    let cuts = shell.joined("a.png b.png --size 32x24 --fps 1 --hold 1 --duration 0");
    assert_eq!(cuts, [a(), b()]);

    shell.succeed("join a.png b.png a.png --size 32x24 --fps 60 -o out.gif");
    let seconds: f64 = played(shell.path("out.gif")).iter().map(|frame| frame.1).sum();
    assert!((seconds - 11.0).abs() < 1e-6, "{seconds}");
}

#[test]
fn a_slideshow_has_its_first_photos_shape_within_full_hd() {
    let shell = Shell::new();
    for ((width, height), expected) in [((3000, 1000), "W1920 H640"), ((30, 40), "W810 H1080")] {
        io::save(&Image::new(width, height, Color::RED).unwrap(), shell.path("c.png")).unwrap();
        let stream = shell.succeed("join black c.png a.png --frames 0..1 -o -").stdout;
        let header = y4m_parts(&stream).0;
        assert!(header.contains(&format!("{expected} F30:1")), "{header}");
    }
}

#[test]
fn transitions_take_turns() {
    let shell = Shell::new();
    shell.write("own.wgsl", "fn transition(uv: vec2f) -> vec4f { return vec4f(0, 1, 0, 1); }");
    let turns = "--transition push --transition own.wgsl --transition Iris --transition cube";
    let line =
        "a.png b.png a.png b.png a.png b.png --size 32x24 --fps 1 --hold 0 --background teal";
    let alone = |line: &str| shell.picture(&format!("{line} --at 0.5 --background teal"));
    let push = alone("transition push a.png b.png");
    let expected = [
        push.clone(),
        Image::new(32, 24, Color::GREEN).unwrap(),
        alone("wipe a.png b.png --mask iris --softness 0.1"),
        alone("transition cube b.png a.png"),
        push,
    ];
    assert!(shell.joined(&format!("{line} {turns}")) == expected);
}

#[test]
fn random_is_varied_repeatable_opaque_and_needs_no_gpu() {
    let shell = Shell::new();
    let line =
        format!("{} --size 32x24 --fps 3 --hold 0 --transition random", "a.png b.png ".repeat(11));
    let frames = shell.joined(&line);
    assert!(frames.iter().all(Image::is_opaque));
    let halfways: Vec<_> = frames.iter().skip(1).step_by(3).take(20).collect();
    assert!((0..20).all(|index| !halfways[..index].contains(&halfways[index])));
    assert!(frames == shell.joined(&line) && frames != shell.joined(&format!("{line} --seed 1")));

    let mut command = shell.command(&format!("join {line} -o out.y4m"));
    let output = command.env("WGPU_ADAPTER_NAME", "no such adapter").output().unwrap();
    assert!(
        output.status.success() && errors(&output).contains("no shaders"),
        "{}",
        errors(&output)
    );
}

/// ffmpeg's `zoompan` moves by whole pixels, so an edge stands still and then jumps.
#[test]
fn a_zoom_moves_an_edge_evenly_by_parts_of_a_pixel() {
    let shell = Shell::new();
    let paint = |x, _| if x < 1500 { Color::BLACK } else { Color::WHITE };
    io::save(&Image::from_fn(2000, 200, paint).unwrap(), shell.path("edge.png")).unwrap();
    for (zoom, first, last) in [(1.1, 1.0, 1.1), (0.8, 1.25, 1.0)] {
        let frames = shell.joined(&format!("edge.png --size 200x20 --hold 2 --zoom {zoom}"));
        for (index, frame) in frames.iter().enumerate() {
            let dark = frame.pixels()[2000..2200].iter().map(|p| 1.0 - f64::from(p.g) / 255.0);
            let scale = first * f64::powf(last / first, index as f64 / 59.0);
            let (found, expected) = (dark.sum::<f64>(), 100.0 + 50.0 * scale);
            assert!((found - expected).abs() < 0.1, "frame {index}: {found} for {expected}");
        }
    }
}

#[test]
fn a_zoom_shows_detail_that_the_films_size_cannot_hold() {
    let shell = Shell::new();
    let paint = |x, _| if x / 4 % 2 == 0 { Color::BLACK } else { Color::WHITE };
    io::save(&Image::from_fn(512, 64, paint).unwrap(), shell.path("fine.png")).unwrap();
    let last = shell.joined("fine.png --size 64x8 --fps 1 --zoom 4").pop().unwrap();
    let levels = last.pixels().iter().map(|pixel| pixel.g);
    assert!(levels.clone().max().unwrap() - levels.min().unwrap() > 180);
}
