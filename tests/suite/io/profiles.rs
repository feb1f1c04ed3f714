use image::codecs::png::PngEncoder;
use image::{DynamicImage, ImageBuffer, ImageEncoder, Luma, Rgb, Rgba};
use moxcms::ColorProfile;
use veilfx::{Color, Image, io};

use super::{Folder, assert_near, foreign, ramps};

fn load_tagged(pixels: impl Into<DynamicImage>, profile: Vec<u8>) -> Image {
    let mut bytes = Vec::new();
    let mut encoder = PngEncoder::new(&mut bytes);
    encoder.set_icc_profile(profile).unwrap();
    pixels.into().write_with_encoder(encoder).unwrap();
    io::load(Folder::new().write("tagged.png", bytes)).unwrap()
}

/// The expected values come from the matrices and curves of CSS Color 4.
#[test]
fn wide_gamuts_are_converted() {
    let cases = [
        (ColorProfile::new_display_p3(), Color::rgb(215, 93, 31)),
        (ColorProfile::new_adobe_rgb(), Color::rgb(227, 100, 42)),
    ];
    for (profile, expected) in cases {
        let shown =
            |pixels: DynamicImage| load_tagged(pixels, profile.encode().unwrap()).pixels()[0];
        assert_near(
            shown(ImageBuffer::from_pixel(9, 9, Rgb([200u8, 100, 50])).into()),
            expected,
            1,
        );
        let deep = Rgb([200, 100, 50].map(|level: u16| level * 257));
        assert_near(shown(ImageBuffer::from_pixel(9, 9, deep).into()), expected, 1);
        let sheer = ImageBuffer::from_pixel(9, 9, Rgba([200u8, 100, 50, 77]));
        assert_near(shown(sheer.into()), expected.with_alpha(77), 1);
    }
}

#[test]
fn a_grey_profile_is_applied() {
    let linear = || ColorProfile::new_gray_with_gamma(1.0).encode().unwrap();
    let half = [Color::rgb(188, 188, 188)];
    assert_eq!(load_tagged(ImageBuffer::from_pixel(1, 1, Luma([128u8])), linear()).pixels(), half);
    assert_eq!(
        load_tagged(ImageBuffer::from_pixel(1, 1, Luma([32896u16])), linear()).pixels(),
        half
    );
}

#[test]
fn a_grey_profile_may_give_lightness() {
    let mut profile = ColorProfile::new_gray_with_gamma(1.0);
    profile.pcs = moxcms::DataColorSpace::Lab;
    let image =
        load_tagged(ImageBuffer::from_pixel(1, 1, Luma([128u8])), profile.encode().unwrap());
    assert_eq!(image.pixels(), [Color::rgb(119, 119, 119)]);
}

#[test]
fn srgb_broken_and_mismatched_profiles_change_nothing() {
    let image = ramps(40, 40);
    let grey = ColorProfile::new_gray_with_gamma(1.0).encode().unwrap();
    for profile in [ColorProfile::new_srgb().encode().unwrap(), vec![7; 300], grey] {
        assert_eq!(load_tagged(foreign(&image), profile), image);
    }
}

/// A press on paper of L* 100, whose cyan prints a grey of L* 50 and whose black one of L* 20.
fn press_profile() -> Vec<u8> {
    let identity = [1, 0, 0, 0, 1, 0, 0, 0, 1].map(|cell: u32| (cell << 16).to_be_bytes());
    let curves = |count| [0, 0, 0xff, 0xff].repeat(count);
    let lightness = |corner: usize| [[0xff00u16, 0x3300], [0x7f80, 0x3300]][corner / 8][corner % 2];
    let lab = |corner| [lightness(corner), 0x8000, 0x8000];
    let grid: Vec<u8> = (0..16).flat_map(lab).flat_map(u16::to_be_bytes).collect();
    let table_head = b"mft2\0\0\0\0\x04\x03\x02\0";
    let table = [table_head, identity.as_flattened(), &[0, 2, 0, 2], &curves(4), &grid, &curves(3)]
        .concat();

    let mut profile = vec![0; 128];
    profile[..4].copy_from_slice(&(144 + table.len() as u32).to_be_bytes());
    profile[8..24].copy_from_slice(b"\x02\x10\0\0prtrCMYKLab ");
    profile[36..40].copy_from_slice(b"acsp");
    profile[68..80].copy_from_slice(b"\0\0\xf6\xd6\0\x01\0\0\0\0\xd3\x2d");
    profile.extend(b"\0\0\0\x01A2B0\0\0\0\x90");
    profile.extend((table.len() as u32).to_be_bytes());
    profile.extend(table);
    profile
}

/// An 8x8 JPEG of four flat channels, each 0 or 255, with Adobe's marker for `transform`.
fn four_channel_jpeg(channels: [u8; 4], transform: u8, profile: &[u8]) -> Vec<u8> {
    let segment = |marker: u8, body: &[u8]| {
        [&[0xff, marker], &(body.len() as u16 + 2).to_be_bytes(), body].concat()
    };
    // Each table has the one code `0`: for a DC of 8 bits, and for the end of the block.
    let table =
        |class: u8, symbol: u8| segment(0xc4, &[&[class, 1][..], &[0; 15], &[symbol]].concat());
    let block = |level: u8| if level == 0 { 0b0111_1111 << 1 } else { 0b1000_0000 << 1 };
    let scan = channels.iter().fold(0u64, |bits, &level| bits << 10 | block(level));
    let stuffed = |&byte: &u8| if byte == 0xff { vec![0xff, 0] } else { vec![byte] };
    [
        vec![0xff, 0xd8],
        segment(0xee, &[b"Adobe\0\x64\0\0\0\0", &[transform][..]].concat()),
        segment(0xe2, &[b"ICC_PROFILE\0\x01\x01", profile].concat()),
        segment(0xdb, &[&[0][..], &[8; 64]].concat()),
        segment(0xc0, &[8, 0, 8, 0, 8, 4, 1, 0x11, 0, 2, 0x11, 0, 3, 0x11, 0, 4, 0x11, 0]),
        table(0x00, 8),
        table(0x10, 0),
        segment(0xda, &[4, 1, 0, 2, 0, 3, 0, 4, 0, 0, 63, 0]),
        scan.to_be_bytes()[3..].iter().flat_map(stuffed).collect(),
        vec![0xff, 0xd9],
    ]
    .concat()
}

#[test]
fn a_cmyk_jpeg_goes_through_its_profile() {
    let shown = |channels, transform, profile: &[u8]| {
        let jpeg = four_channel_jpeg(channels, transform, profile);
        io::load(Folder::new().write("print.jpg", jpeg)).unwrap().pixels()[0]
    };
    // Adobe stores inks inverted. With L* 20 shown as black, L* 50 is sRGB 111.
    let (cyan, grey) = ([0, 255, 255, 255], Color::rgb(111, 111, 111));
    assert_near(shown(cyan, 0, &press_profile()), grey, 2);
    assert_near(shown([255; 4], 0, &press_profile()), Color::WHITE, 2);
    assert_near(shown([255, 0, 255, 255], 2, &press_profile()), grey, 2);
    assert_eq!(shown(cyan, 0, b"broken"), Color::rgb(0, 255, 255));
}

/// A row of 16-bit greys or colours, tagged by `cICP` and by a profile that it must outrank.
fn load_coded(pixels: &[[u16; 3]], code_points: [u8; 4]) -> Vec<Color> {
    let mut info = png::Info::with_size(pixels.len() as u32, 1);
    (info.color_type, info.bit_depth) = (png::ColorType::Rgb, png::BitDepth::Sixteen);
    info.icc_profile = Some(ColorProfile::new_adobe_rgb().encode().unwrap().into());
    let mut bytes = Vec::new();
    let mut writer = png::Encoder::with_info(&mut bytes, info).unwrap().write_header().unwrap();
    writer.write_chunk(png::chunk::cICP, &code_points).unwrap();
    let samples: Vec<u8> = pixels.as_flattened().iter().flat_map(|s| s.to_be_bytes()).collect();
    writer.write_image_data(&samples).unwrap();
    writer.finish().unwrap();
    io::load(Folder::new().write("coded.png", bytes)).unwrap().pixels().to_vec()
}

#[test]
fn code_points_are_converted() {
    let orange = [[200, 100, 50].map(|level| level * 257)];
    assert_near(load_coded(&orange, [12, 13, 0, 1])[0], Color::rgb(215, 93, 31), 1);
    assert_eq!(load_coded(&orange, [1, 13, 0, 1]), [Color::rgb(200, 100, 50)]);
    assert_eq!(load_coded(&[[0x8000; 3]], [1, 8, 0, 1]), [Color::rgb(188, 188, 188)]);
    let narrow = load_coded(&[[16 << 8; 3], [235 << 8; 3]], [1, 13, 0, 0]);
    assert_eq!(narrow, [Color::BLACK, Color::WHITE]);
}

/// BT.2408 gives the signals of a grey card, at 26 cd/m², and of paper white, at 203.
#[test]
fn hdr_keeps_its_midtones_and_the_detail_in_its_highlights() {
    for (transfer, signals) in [(16, [0.38, 0.58, 0.65, 0.75]), (18, [0.38, 0.75, 0.87, 1.0])] {
        let greys = signals.map(|signal: f64| [(signal * 65535.0) as u16; 3]);
        let [card, paper, lamp, sun] = load_coded(&greys, [9, transfer, 0, 1])[..] else {
            panic!()
        };
        // 26 / 203 is sRGB 100.
        assert_near(card, Color::rgb(100, 100, 100), 2);
        assert!(220 < paper.g && paper.g + 5 < lamp.g && lamp.g + 5 < sun.g, "{paper} {lamp}");
        assert_eq!(sun, Color::WHITE);
    }
}
