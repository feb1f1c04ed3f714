use std::fs;

use veilfx::io::{self, Animation, Error, Notice};
use veilfx::{Color, Image};

use super::{Folder, animate, assert_near, decoded, gauge, played, ramps, y4m_parts};

fn seconds(frames: &[(Image, f64)]) -> f64 {
    frames.iter().map(|(_, seconds)| seconds).sum()
}

#[test]
fn stills_keep_alpha_or_are_flattened_onto_black() {
    let (folder, sheer) =
        (Folder::new(), Image::new(9, 7, Color::rgba(200, 100, 50, 128)).unwrap());
    for name in ["a.png", "a.WEBP", "a.bmp"] {
        for image in [&sheer, &ramps(9, 7)] {
            io::save(image, folder.path(name)).unwrap();
            assert_eq!(&decoded(folder.path(name)), image, "{name}");
        }
    }
    for (name, levels) in [("a.jpg", 2), ("a.gif", 0)] {
        io::save(&sheer, folder.path(name)).unwrap();
        assert_near(decoded(folder.path(name)).pixels()[0], Color::rgb(100, 50, 25), levels);
    }
    assert_eq!(folder.names(), ["a.WEBP", "a.bmp", "a.gif", "a.jpg", "a.png"]);
}

#[test]
fn an_apng_is_lossless_frame_by_frame() {
    let draw = |progress: f32| {
        let spot = (progress * 4.0) as u32;
        let paint = |x, y| match (x, y) == (spot * 2, spot) {
            true => Color::rgba(9, 9, 9, 9),
            false => Color::rgba(x as u8 * 20, y as u8 * 30, 0, 200),
        };
        Image::from_fn(11, 7, paint).unwrap()
    };
    let folder = Folder::new();
    animate(&Animation::new(1.0).fps(9.0), &folder.path("a.png"), draw);
    let frames: Vec<_> = played(folder.path("a.png")).into_iter().map(|frame| frame.0).collect();
    assert_eq!(frames, (0..9).map(|frame| draw(frame as f32 / 8.0)).collect::<Vec<_>>());
}

#[test]
fn gifs_and_apngs_last_as_long_as_asked() {
    let folder = Folder::new();
    let cases: [(f64, f64); 8] = [
        (1.0, 30.0),
        (10.0, 29.97),
        (1.5, 7.0),
        (2.0, 50.0),
        (1.0, 60.0),
        (0.75, 144.0),
        (0.33, 50.0),
        (40.0, 0.1),
    ];
    for ((duration, fps), name) in cases.into_iter().flat_map(|c| [(c, "a.gif"), (c, "a.png")]) {
        animate(&Animation::new(duration).fps(fps), &folder.path(name), gauge);
        let frames = played(folder.path(name));
        assert!((seconds(&frames) - duration).abs() < 1e-4, "{name} of {duration} s at {fps}");
        assert_eq!((&frames[0].0, &frames.last().unwrap().0), (&gauge(0.0), &gauge(1.0)));
        let most = if name == "a.gif" { (duration * 50.0).floor() } else { f64::MAX };
        assert_eq!(frames.len() as f64, (duration * fps).round().min(most));
        assert!(name == "a.png" || frames.iter().all(|(_, seconds)| *seconds >= 0.02));
    }
    let notices =
        |fps| Animation::new(1.0).fps(fps).create(folder.path("a.gif"), 3, 3).unwrap().notices();
    assert!(matches!(notices(60.0)[..], [Notice::FramesDropped { asked: 60, kept: 50, .. }]));
    assert_eq!(notices(50.0), []);
}

#[test]
fn a_hold_rests_on_both_ends() {
    let (folder, animation) = (Folder::new(), Animation::new(0.4).fps(10.0).hold(0.2));
    for name in ["a.gif", "a.png"] {
        animate(&animation, &folder.path(name), gauge);
        let delays = played(folder.path(name)).into_iter().map(|frame| (frame.1 * 1e3).round());
        assert_eq!(delays.collect::<Vec<_>>(), [300.0, 100.0, 100.0, 300.0]);
    }
    animate(&animation, &folder.path("%d.bmp"), gauge);
    let reds =
        [0, 1, 2, 3, 4, 5, 6, 7].map(|n| decoded(folder.path(&format!("{n}.bmp"))).pixels()[0].r);
    assert_eq!(reds, [0, 0, 0, 85, 170, 255, 255, 255]);
}

#[test]
fn looping_is_a_choice() {
    let folder = Folder::new();
    for looping in [true, false] {
        let animation = Animation::new(0.1).looping(looping);
        animate(&animation, &folder.path("a.gif"), gauge);
        let gif = fs::read(folder.path("a.gif")).unwrap();
        assert_eq!(gif.windows(11).any(|bytes| bytes == b"NETSCAPE2.0"), looping);
        animate(&animation, &folder.path("a.png"), gauge);
        let png = std::io::Cursor::new(fs::read(folder.path("a.png")).unwrap());
        let control = png::Decoder::new(png).read_info().unwrap().info().animation_control;
        assert_eq!(control.unwrap().num_plays, u32::from(!looping));
    }
}

#[test]
fn slices_join_up() {
    let (folder, whole) = (Folder::new(), Animation::new(0.5).fps(60.0).hold(0.1));
    let frames_of = |animation: &Animation| {
        animate(animation, &folder.path("a.y4m"), gauge);
        y4m_parts(&fs::read(folder.path("a.y4m")).unwrap()).1.to_vec()
    };
    let parts =
        [0..3, 3..7, 7..8, 8..39, 39..42].map(|part| frames_of(&whole.clone().frames(part)));
    assert_eq!(parts.concat(), frames_of(&whole));

    for name in ["a.gif", "a.png"] {
        let frames_of = |animation: &Animation| {
            animate(animation, &folder.path(name), gauge);
            played(folder.path(name))
        };
        let parts = [0..1, 1..17, 17..30].map(|part| frames_of(&whole.clone().frames(part)));
        assert_eq!(parts.concat(), frames_of(&whole), "{name}");
    }

    let folder = Folder::new();
    animate(&Animation::new(1.0).frames(9..=10), &folder.path("100% f-%04d.png"), gauge);
    assert_eq!(folder.names(), ["100% f-0009.png", "100% f-0010.png"]);
    assert_eq!(decoded(folder.path("100% f-0010.png")), gauge(10.0 / 29.0));
}

#[test]
fn other_percent_signs_are_just_names() {
    for name in ["50%done.png", "my%20dog.png", "100%.png", "%s%n.png"] {
        let folder = Folder::new();
        animate(&Animation::new(0.1), &folder.path(name), gauge);
        assert_eq!(folder.names(), [name]);
    }
}

#[test]
fn a_gif_stores_only_what_changed_and_the_rest_keeps_still() {
    let background = ramps(160, 120);
    let draw = |progress: f32| {
        let left = (progress * 100.0) as u32;
        let paint = |x, y| match (left..left + 20).contains(&x) && (50..70).contains(&y) {
            true => Color::rgb(250, left as u8, 3),
            false => background.pixel(x, y).unwrap(),
        };
        Image::from_fn(160, 120, paint).unwrap()
    };
    let folder = Folder::new();
    animate(&Animation::new(1.0).fps(20.0), &folder.path("a.gif"), draw);
    io::save(&background, folder.path("still.gif")).unwrap();
    let length = |name| fs::metadata(folder.path(name)).unwrap().len();
    assert!(length("a.gif") < 3 * length("still.gif"));

    let frames = played(folder.path("a.gif"));
    for (frame, _) in &frames {
        assert_eq!(frame.pixels()[..50 * 160], frames[0].0.pixels()[..50 * 160]);
    }
    assert_eq!(frames[19].0.pixel(110, 60), Some(Color::rgb(250, 100, 3)));
}

#[test]
fn a_gif_of_a_fade_is_true_to_every_frame() {
    let picture = ramps(160, 120);
    let draw = |progress: f32| {
        let dim = |level: u8| (f32::from(level) * progress) as u8;
        let paint = |x, y| picture.pixel(x, y).map(|c| Color::rgb(dim(c.r), dim(c.g), dim(c.b)));
        Image::from_fn(160, 120, |x, y| paint(x, y).unwrap()).unwrap()
    };
    let folder = Folder::new();
    animate(&Animation::new(1.0).fps(11.0), &folder.path("a.gif"), draw);
    for (index, (frame, _)) in played(folder.path("a.gif")).iter().enumerate() {
        let expected = draw(index as f32 / 10.0);
        let errors = frame.as_bytes().iter().zip(expected.as_bytes()).map(|(a, b)| a.abs_diff(*b));
        // 255 colours on this plane lie 16 levels apart, which is 4 off on average undithered.
        let mean = errors.map(f64::from).sum::<f64>() / (160.0 * 120.0 * 3.0);
        assert!(mean <= 0.5 + 0.5 * index as f64, "frame {index} is {mean} levels off");
    }
}

#[test]
fn a_gif_keeps_no_ghost_in_a_flat_area() {
    let (folder, picture) = (Folder::new(), super::photo(160, 120));
    // The whole picture fades to white, or only its top while the rest stays rich in colours.
    for (rows, white) in [(120, 255.0), (60, 255.0), (60, 170.0)] {
        let draw = |progress: f32| {
            let fade = |level: u8| (f32::from(level) * (1.0 - progress) + white * progress).round();
            let paint = |x, y| match picture.pixel(x, y).unwrap() {
                c if y < rows => Color::rgb(fade(c.r) as u8, fade(c.g) as u8, fade(c.b) as u8),
                c => Color::rgb(c.r, c.g.wrapping_add((progress * 99.0) as u8), c.b),
            };
            Image::from_fn(160, 120, paint).unwrap()
        };
        animate(&Animation::new(2.0), &folder.path("a.gif"), draw);
        let (last, _) = played(folder.path("a.gif")).pop().unwrap();
        let flat = ..160 * rows as usize;
        assert!(last.pixels()[flat] == draw(1.0).pixels()[flat], "{rows} rows to {white}");
    }
}

#[test]
fn bad_settings_are_named_and_leave_nothing() {
    let (folder, second) = (Folder::new(), || Animation::new(1.0));
    let cases = [
        (Animation::new(-1.0), "a.gif", "duration is -1"),
        (Animation::new(f64::NAN), "a.gif", "duration is NaN"),
        (Animation::new(1e9), "a.gif", "1000000 frames"),
        (second().fps(0.0), "a.gif", "fps is 0"),
        (second().hold(f64::INFINITY), "a.gif", "hold is inf"),
        (second().frames(20..31), "a.gif", "0..30"),
        (second().frames(30..), "a.gif", "30..30"),
        (second(), "a.jpg", "frame-%04d.jpg"),
        (second(), "a.tiff", ".tiff is not"),
        (second(), "a", "no extension"),
        (second(), "nowhere/a.gif", "does not exist"),
    ];
    for (animation, name, words) in cases {
        let message = animation.create(folder.path(name), 4, 2).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    assert_eq!(folder.names(), [""; 0]);
}

#[test]
fn an_unfinished_file_leaves_the_old_one_whole() {
    for name in ["a.gif", "a.png", "a.y4m", "a.mp4", "%d.png"] {
        let folder = Folder::new();
        let old = folder.write(&name.replace("%d", "0"), "old");
        let mut writer = Animation::new(1.0).create(folder.path(name), 4, 2).unwrap();
        (0..5).for_each(|_| writer.write(&gauge(0.5)).unwrap());
        assert!(matches!(writer.write(&ramps(5, 5)), Err(Error::Core(_))));
        assert!(writer.finish().unwrap_err().to_string().contains("is 5, but must be 30"));
        assert_eq!((fs::read(old).unwrap(), folder.names().len()), (b"old".to_vec(), 1));
    }
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
    fs::set_permissions(folder.write("real.png", "old"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real.png", folder.path("link.png")).unwrap();
    io::save(&gauge(1.0), folder.path("link.png")).unwrap();
    assert!(folder.path("link.png").is_symlink());
    assert_eq!((decoded(folder.path("real.png")), mode("real.png")), (gauge(1.0), 0o640));

    folder.write("plain", "");
    io::save(&gauge(1.0), folder.path("new.png")).unwrap();
    assert_eq!(mode("new.png"), mode("plain"));
}
