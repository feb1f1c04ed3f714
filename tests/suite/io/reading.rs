use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::PngEncoder;
use image::{DynamicImage, ImageEncoder, ImageFormat};
use veilfx::io::{self, Error, Fit, ImageFile};
use veilfx::{Color, Image};

use super::{Folder, assert_near, encoded, foreign, ramps};

const LOSSLESS: [ImageFormat; 4] =
    [ImageFormat::Png, ImageFormat::Bmp, ImageFormat::WebP, ImageFormat::Tga];

fn load(bytes: &[u8]) -> io::Result<Image> {
    io::load(Folder::new().write("picture.jpg", bytes))
}

#[test]
fn content_decides_the_format() {
    let paint = |x, y| Color::rgba(x as u8 * 40, y as u8 * 50, 7, 255 - x as u8 * 30);
    let image = Image::from_fn(5, 3, paint).unwrap();
    for format in LOSSLESS {
        assert_eq!(load(&encoded(&foreign(&image), format)).unwrap(), image, "{format:?}");
    }
    let opaque = ramps(5, 3);
    assert_eq!(load(&encoded(&foreign(&opaque), ImageFormat::Gif)).unwrap(), opaque);
}

#[test]
fn sixteen_bits_are_rounded_and_gamma_is_ignored() {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 3, 1);
    encoder.set_depth(png::BitDepth::Sixteen);
    encoder.set_source_gamma(png::ScaledFloat::new(1.0));
    encoder.set_trns(vec![0xff, 0xff]);
    encoder.write_header().unwrap().write_image_data(&[0, 200, 0x80, 0x80, 0xff, 0xff]).unwrap();
    let expected = [Color::rgb(1, 1, 1), Color::rgb(128, 128, 128), Color::WHITE.with_alpha(0)];
    assert_eq!(load(&bytes).unwrap().pixels(), expected);
}

#[test]
fn a_tga_with_padding_for_alpha_is_opaque() {
    let header = [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 32, 0];
    let image = load(&[&header[..], &[30, 20, 10, 0]].concat()).unwrap();
    assert_eq!(image.pixels(), [Color::rgb(10, 20, 30)]);
}

#[test]
fn every_exif_orientation_is_applied() {
    // Where the Exif standard puts the stored picture's first corner: is it right, is it down?
    let corners = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0), (1, 0), (1, 1), (0, 1)];
    let paint = |x, y| if x < 16 && y < 16 { Color::WHITE } else { Color::BLACK };
    let stored = foreign(&Image::from_fn(64, 32, paint).unwrap()).into_rgb8();
    for (orientation, (right, down)) in (1..).zip(corners) {
        let entry = [0x12, 1, 3, 0, 1, 0, 0, 0, orientation, 0, 0, 0, 0, 0, 0, 0];
        let exif = [b"II*\0\x08\0\0\0\x01\0", &entry[..]].concat();
        let (mut jpeg, mut png) = (Vec::new(), Vec::new());
        let mut encoder = JpegEncoder::new(&mut jpeg);
        encoder.set_exif_metadata(exif.clone()).unwrap();
        stored.write_with_encoder(encoder).unwrap();
        let mut encoder = PngEncoder::new(&mut png);
        encoder.set_exif_metadata(exif).unwrap();
        stored.write_with_encoder(encoder).unwrap();

        for bytes in [jpeg, png] {
            let file = ImageFile::open(Folder::new().write("photo", bytes)).unwrap();
            let (width, height) = if orientation < 5 { (32, 16) } else { (16, 32) };
            assert_eq!((file.width(), file.height()), (2 * width, 2 * height));
            let image = file.fit(width, height, Fit::Contain).unwrap();
            let corner = image.pixel(right * (width - 1), down * (height - 1)).unwrap();
            assert_near(corner, Color::WHITE, 2);
        }
    }
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    let image = DynamicImage::from(foreign(&ramps(24, 16)).into_rgb8());
    for format in LOSSLESS.into_iter().chain([ImageFormat::Jpeg, ImageFormat::Gif]) {
        let bytes = encoded(&image, format);
        // Only a GIF's first frame is read, a RIFF file may lack its last byte of padding, and a
        // JPEG its end marker.
        let spare = match format {
            ImageFormat::Gif => 4,
            ImageFormat::WebP => 1,
            ImageFormat::Jpeg => 2,
            _ => 0,
        };
        for length in (0..bytes.len() - spare).rev().step_by(7) {
            assert!(load(&bytes[..length]).is_err(), "{format:?} cut to {length} bytes");
        }
        let message = load(&bytes[..bytes.len() * 3 / 4]).unwrap_err().to_string();
        assert!(message.contains("picture.jpg") && message.contains("cut off"), "{message}");
    }
}

#[test]
fn a_thumbnail_does_not_hide_a_cut_and_a_trailer_does_no_harm() {
    let jpeg = encoded(&foreign(&ramps(64, 64)).into_rgb8().into(), ImageFormat::Jpeg);
    let with_thumbnail = [&jpeg[..2], b"\xff\xe5\0\x06\xff\xd8\xff\xd9", &jpeg[2..]].concat();
    let whole = load(&jpeg).unwrap();
    assert_eq!(load(&[&with_thumbnail[..], b"\0\0\0\x18ftypmp42"].concat()).unwrap(), whole);
    assert!(matches!(load(&with_thumbnail[..jpeg.len() - 40]), Err(Error::Undecodable { .. })));
}

#[test]
fn other_formats_are_named() {
    let cases: [(&[u8], &str); 6] = [
        (b"", "is empty"),
        (b"\0\0\0\x18ftypisom\0\0\0\0", "video"),
        (b"II*\0\x10\0\0\0CR\x02\0", "camera raw"),
        (b"<?xml version=\"1.0\"?>\n<svg>", "SVG"),
        (b"<!DOCTYPE html><title>Not found</title>", "HTML"),
        (b"BMW owners' club: minutes of the meeting", "not an image"),
    ];
    for (bytes, name) in cases {
        let error = load(bytes).unwrap_err();
        assert!(matches!(error, Error::UnsupportedInput { .. }), "{error}");
        assert!(error.to_string().contains(name), "{error}");
    }
    assert!(matches!(io::load(Folder::new().path("missing.png")), Err(Error::Read { .. })));
}

#[test]
fn a_huge_header_is_refused_by_its_size() {
    let small = DynamicImage::from(foreign(&ramps(8, 8)).into_rgb8());
    let patched = |format, patch: &[u8], at: fn(&[u8]) -> usize| {
        let mut bytes = encoded(&small, format);
        let at = at(&bytes);
        bytes[at..][..patch.len()].copy_from_slice(patch);
        bytes
    };
    let frame_header = |jpeg: &[u8]| jpeg.windows(2).position(|m| m == b"\xff\xc0").unwrap() + 5;
    let files = [
        patched(ImageFormat::Png, b"\0\0\xea\x60\0\0\xea\x60", |_| 16),
        patched(ImageFormat::Bmp, b"\x60\xea\0\0\x60\xea\0\0", |_| 18),
        patched(ImageFormat::Gif, b"\x60\xea\x60\xea", |_| 6),
        patched(ImageFormat::Tga, b"\x60\xea\x60\xea", |_| 12),
        patched(ImageFormat::Jpeg, b"\xea\x60\xea\x60", frame_header),
    ];
    for bytes in files {
        let error = load(&bytes).unwrap_err();
        assert!(matches!(error, Error::TooLarge { .. }), "{error}");
        assert!(error.to_string().contains("60000x60000"), "{error}");
    }
    let hollow = patched(ImageFormat::Jpeg, b"\x3e\x80\x3e\x80", frame_header);
    assert!(load(&hollow).unwrap_err().to_string().contains("cut off"));
}

#[test]
fn a_panorama_past_the_longest_side_loads_when_fitted() {
    let folder = Folder::new();
    let panorama = image::RgbImage::from_pixel(20000, 4, image::Rgb([9, 99, 199]));
    let path = folder.write("wide.png", encoded(&panorama.into(), ImageFormat::Png));
    assert!(io::load(&path).unwrap_err().to_string().contains("20000x4"));
    let fitted = ImageFile::open(&path).unwrap().fit(100, 2, Fit::Stretch).unwrap();
    assert_eq!(fitted, Image::new(100, 2, Color::rgb(9, 99, 199)).unwrap());
}

#[test]
fn css_colours() {
    let cases = [
        ("black", Color::BLACK),
        ("RebeccaPurple", Color::rgb(0x66, 0x33, 0x99)),
        ("#f80", Color::rgb(255, 136, 0)),
        ("#FF880080", Color::rgba(255, 136, 0, 128)),
        (" rgb(1, 2, 3) ", Color::rgb(1, 2, 3)),
        ("hsl(120 100% 50%)", Color::GREEN),
        ("transparent", Color::TRANSPARENT),
    ];
    for (text, color) in cases {
        assert_eq!(io::parse_color(text).unwrap(), color, "{text}");
    }
    for text in ["", "face", "#12", "#ggg", "blurple", "#ffé", "rgb(nan,0,0)"] {
        assert!(matches!(io::parse_color(text), Err(Error::UnknownColor { .. })), "{text}");
    }
}
