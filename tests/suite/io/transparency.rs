use veilfx::io::{Animation, Error, Notice};
use veilfx::{Color, Image};

use super::{Folder, animate, assert_near, ffmpeg_tool, played};

/// A white square that crosses a clear ground whose hidden colour is green.
fn crossing(progress: f32) -> Image {
    let left = 1 + (progress * 40.0) as u32;
    let paint = |x, y| match (left..left + 16).contains(&x) && (9..25).contains(&y) {
        true => Color::WHITE,
        false => Color::GREEN.with_alpha(0),
    };
    Image::from_fn(63, 32, paint).unwrap()
}

#[test]
fn a_transparent_gif_leaves_no_trail() {
    let folder = Folder::new();
    animate(&Animation::new(0.5).fps(10.0).transparent(true), &folder.path("a.gif"), crossing);
    let frames = played(folder.path("a.gif"));
    assert_eq!(frames.len(), 5);
    for (index, (frame, _)) in frames.iter().enumerate() {
        for (shown, meant) in frame.pixels().iter().zip(crossing(index as f32 / 4.0).pixels()) {
            assert!(shown == meant || (shown.a, meant.a) == (0, 0), "frame {index}: {shown}");
        }
    }
}

#[test]
fn a_gif_dithers_half_transparency() {
    let draw = |progress: f32| Image::new(16, 16, Color::RED.with_alpha((progress * 255.0) as u8));
    let (folder, animation) = (Folder::new(), Animation::new(0.5).fps(10.0).transparent(true));
    animate(&animation, &folder.path("a.gif"), |progress| draw(1.0 - progress).unwrap());
    let shown = |frame: &(Image, _)| frame.0.pixels().iter().filter(|&&p| p == Color::RED).count();
    let counts: Vec<_> = played(folder.path("a.gif")).iter().map(shown).collect();
    assert_eq!(counts, [256, 192, 128, 64, 0]);
}

#[test]
fn a_transparent_webm_keeps_alpha_and_lends_no_hidden_colour() {
    let folder = Folder::new();
    animate(&Animation::new(0.1).transparent(true), &folder.path("a.webm"), crossing);
    let to_rgba = "-frames:v 1 -f rawvideo -pix_fmt rgba -";
    let bytes = ffmpeg_tool("ffmpeg", "-c:v libvpx-vp9 -i", &folder.path("a.webm"), to_rgba);
    let frame = Image::from_bytes(64, 32, bytes).unwrap();
    assert_near(frame.pixel(1, 9).unwrap(), Color::WHITE, 12);
    assert!(frame.pixel(50, 16).unwrap().a <= 2);
}

#[test]
fn lost_transparency_gets_a_notice() {
    let folder = Folder::new();
    let is_lost = |name: &str, transparent, image: &Image| {
        let animation = Animation::new(0.0).transparent(transparent);
        let mut writer = animation.create(folder.path(name), image.width(), image.height())?;
        writer.write(image)?;
        Ok::<_, Error>(writer.notices().contains(&Notice::TransparencyLost))
    };
    let opaque = Image::new(131, 3, Color::RED).unwrap();
    for at in [0, 200, 131 * 3 - 1] {
        let mut holed = opaque.clone();
        holed.pixels_mut()[at].a = 254;
        for name in ["a.gif", "a.jpg", "a.y4m", "a.webm"] {
            assert!(is_lost(name, false, &holed).unwrap(), "{name} at {at}");
            assert!(!is_lost(name, false, &opaque).unwrap(), "{name}");
        }
        assert!(
            !is_lost("a.png", false, &holed).unwrap() && !is_lost("a.gif", true, &holed).unwrap()
        );
    }
    for name in ["a.jpg", "a.y4m", "a.mp4"] {
        assert!(matches!(is_lost(name, true, &opaque), Err(Error::UnsupportedOutput { .. })));
    }
}
