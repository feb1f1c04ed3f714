use std::fs;

use rand::rngs::StdRng;
use rand::{Rng, SeedableRng};
use veilfx::io::{self, Animation, Notice};
use veilfx::{Color, Image};

use super::{Folder, animate, assert_near, ffmpeg_tool, gauge, y4m_parts};

/// BT.601's formulas in floating point, for a pixel over black.
fn yuv(color: Color) -> [f64; 3] {
    let over_black = |level: u8| (f64::from(level) * f64::from(color.a) / 255.0).round() / 255.0;
    let [r, g, b] = [color.r, color.g, color.b].map(over_black);
    let y = 0.299 * r + 0.587 * g + 0.114 * b;
    [16.0 + 219.0 * y, 128.0 + 224.0 * (b - y) / 1.772, 128.0 + 224.0 * (r - y) / 1.402]
}

#[test]
fn y4m_follows_bt601_at_every_size() {
    let (folder, mut random) = (Folder::new(), StdRng::seed_from_u64(6));
    for (width, height) in [(1, 1), (2, 2), (63, 5), (64, 4), (130, 3), (257, 70)] {
        let paint = |x, y| {
            let color = Color::from(random.next_u32().to_le_bytes());
            if (x + y) % 151 == 100 { color } else { color.with_alpha(255) }
        };
        let image = Image::from_fn(width, height, paint).unwrap();
        io::save(&image, folder.path("a.y4m")).unwrap();

        let at = |x: u32, y: u32| yuv(image.pixel(x.min(width - 1), y.min(height - 1)).unwrap());
        let (w, h) = (width.div_ceil(2), height.div_ceil(2));
        let mut expected: Vec<f64> =
            (0..4 * w * h).map(|i| at(i % (2 * w), i / (2 * w))[0]).collect();
        for plane in [1, 2] {
            let corner =
                |i: u32, corner: u32| at(i % w * 2 + corner % 2, i / w * 2 + corner / 2)[plane];
            expected.extend((0..w * h).map(|i| (0..4).map(|c| corner(i, c)).sum::<f64>() / 4.0));
        }

        let stream = fs::read(folder.path("a.y4m")).unwrap();
        let (header, frame) = y4m_parts(&stream);
        assert!(header.starts_with(&format!("YUV4MPEG2 W{} H{} F30:1 ", 2 * w, 2 * h)), "{header}");
        let planes = frame.strip_prefix(b"FRAME\n").unwrap();
        assert_eq!(planes.len(), expected.len());
        for (&actual, expected) in planes.iter().zip(expected) {
            assert!((f64::from(actual) - expected).abs() < 0.52, "{actual} for {expected}");
        }
    }
}

#[test]
fn a_video_the_size_of_a_photo_gets_a_notice() {
    let folder = Folder::new();
    let notices = |width, height| {
        Animation::new(1.0).create(folder.path("a.mp4"), width, height).unwrap().notices()
    };
    assert_eq!((notices(4032, 3024), notices(2160, 3840)), (vec![Notice::Oversized], vec![]));
}

#[test]
fn yuv_passes_through_and_misuse_is_refused() {
    let (folder, planes) = (Folder::new(), [20, 30, 40, 50, 60, 70]);
    let create = |name, width| Animation::new(0.0).sound(true).create(folder.path(name), width, 2);
    let mut writer = create("a.y4m", 2).unwrap();
    assert_eq!(writer.yuv_matrix(), Some(io::YuvMatrix::Bt601));
    assert_eq!(writer.notices(), [Notice::SoundLost]);
    assert!(writer.write_yuv(&planes[1..]).is_err());
    writer.write_yuv(&planes).unwrap();
    assert!(writer.write_sound(&[[0.0; 2]]).unwrap_err().to_string().contains("before the first"));
    writer.finish().unwrap();
    assert!(fs::read(folder.path("a.y4m")).unwrap().ends_with(&planes));

    for mut writer in [create("a.gif", 2).unwrap(), create("a.y4m", 1).unwrap()] {
        assert!(writer.yuv_matrix().is_none() && writer.write_yuv(&planes).is_err());
    }
}

#[test]
fn rates_are_exact_fractions() {
    let folder = Folder::new();
    let rates = [
        (29.97, "F30000:1001"),
        (23.976, "F24000:1001"),
        (12.5, "F25:2"),
        (0.1, "F1:10"),
        (29.9, "F299:10"),
    ];
    for (fps, field) in rates {
        animate(&Animation::new(0.1).fps(fps), &folder.path("a.y4m"), gauge);
        let stream = fs::read(folder.path("a.y4m")).unwrap();
        assert_eq!(y4m_parts(&stream).0.split(' ').nth(3), Some(field));
    }
}

#[test]
fn videos_are_tagged_padded_and_keep_their_colours() {
    let (first, last) = (Color::rgb(220, 40, 30), Color::rgb(20, 200, 90));
    let draw = |progress| Image::new(65, 47, if progress < 0.5 { first } else { last }).unwrap();
    for (name, codec) in [("-a b:c %d é.mp4", "h264"), ("http:100%.webm", "vp9")] {
        let (folder, animation) = (Folder::new(), Animation::new(1.0).fps(29.97));
        let notices = animation.create(folder.path(name), 65, 47).unwrap().notices();
        assert!(matches!(notices[..], [Notice::Padded { width: 66, height: 48, .. }]));
        animate(&animation, &folder.path(name), draw);
        assert_eq!(folder.names(), [name]);

        let report = ffmpeg_tool("ffprobe", "-show_streams", &folder.path(name), "");
        let report = String::from_utf8(report).unwrap();
        let facts = "width=66 height=48 pix_fmt=yuv420p color_range=tv color_space=bt709 \
                     color_primaries=bt709 color_transfer=iec61966-2-1 r_frame_rate=30000/1001";
        for fact in facts.split(' ').chain([format!("codec_name={codec}").as_str()]) {
            assert!(report.lines().any(|line| line == fact), "no {fact} in {report}");
        }

        let to_rgba = "-sws_flags accurate_rnd+full_chroma_int -f rawvideo -pix_fmt rgba -";
        let bytes = ffmpeg_tool("ffmpeg", "-i", &folder.path(name), to_rgba);
        let pixels: &[Color] = bytemuck::cast_slice(&bytes);
        assert_eq!(pixels.len(), 30 * 66 * 48);
        // The wrong matrix would be off by about 20.
        assert_near(pixels[0], first, 4);
        assert_near(pixels[pixels.len() - 1], last, 4);
    }
}
