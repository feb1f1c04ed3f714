//! JPEG, held against libjpeg-turbo's own programs.

use image::{DynamicImage, ImageFormat};
use veilfx::io::{self, Fit, ImageFile};
use veilfx::{Color, Image};

use super::{Folder, assert_near, difference, encoded, foreign, photo};

/// A folder with `a.ppm`, and scripts of scans for `cjpeg`.
fn studio() -> Folder {
    let (folder, photo) = (Folder::new(), foreign(&photo(75, 53)).into_rgb8());
    folder.write("a.ppm", [b"P6 75 53 255\n", &photo.as_raw()[..]].concat());
    folder.write("each", "0; 1; 2;");
    folder.write("two", "0; 1 2;");
    folder.write("bands", "0:0-0,0,0; 1 2:0-0,0,0; 0:1-63,0,0; 1:1-63,0,0; 2:1-63,0,0;");
    folder
}

fn cjpeg(folder: &Folder, options: &str) -> Vec<u8> {
    folder.run(&format!("cjpeg {options} a.ppm"))
}

fn djpeg(folder: &Folder, jpeg: &[u8]) -> Image {
    folder.write("theirs.jpg", jpeg);
    let stream = folder.run("djpeg -rgb -pnm theirs.jpg");
    let pixels = stream[stream.len() - 75 * 53 * 3..].as_chunks().0;
    let bytes = pixels.iter().flat_map(|&[r, g, b]| [r, g, b, 255]).collect();
    Image::from_bytes(75, 53, bytes).unwrap()
}

fn load(folder: &Folder, jpeg: &[u8]) -> io::Result<Image> {
    io::load(folder.write("ours.jpg", jpeg))
}

fn segment(marker: u8, body: &[u8]) -> Vec<u8> {
    [&[0xff, marker], &(body.len() as u16 + 2).to_be_bytes(), body].concat()
}

fn places(jpeg: &[u8], marker: u8) -> Vec<usize> {
    (0..jpeg.len() - 1).filter(|&at| jpeg[at..at + 2] == [0xff, marker]).collect()
}

#[test]
fn all_that_cjpeg_writes_is_read_as_djpeg_reads_it() {
    const FINER_COLOR: &str = "1x1,2x2,2x2";
    let samplings = ["1x1", "2x1", "1x2", "2x2", "4x1", "1x4", "3x2", "2x2,2x1,1x2", FINER_COLOR];
    let codings = [
        "",
        "-optimize -quality 100",
        "-quality 3",
        "-progressive",
        "-restart 1",
        "-progressive -restart 3B",
        "-rgb",
        "-grayscale",
        "-grayscale -progressive",
        "-scans each",
        "-scans each -restart 2B",
        "-scans two",
        "-scans bands",
        "-arithmetic",
        "-arithmetic -progressive",
        "-arithmetic -scans each",
    ];
    let folder = studio();
    for (sampling, coding) in samplings.into_iter().flat_map(|s| codings.map(|c| (s, c))) {
        let options = format!("-sample {sampling} {coding}");
        let jpeg = cjpeg(&folder, &options);
        let ours = load(&folder, &jpeg);
        if sampling == FINER_COLOR && coding.contains("arithmetic") {
            assert!(ours.unwrap_err().to_string().contains("laid out in a rare way"), "{options}");
            continue;
        }
        let off = difference(&ours.expect(&options), &djpeg(&folder, &jpeg));
        // The second decoder rounds in its own way.
        let allowed = if sampling == FINER_COLOR || coding == "-scans two" { 0.5 } else { 0.0 };
        assert!(off <= allowed, "{options}: {off} levels off");
    }
}

#[test]
fn what_libjpeg_forgives_is_read() {
    let folder = studio();
    for options in ["", "-progressive", "-scans each", "-scans two"] {
        let jpeg = cjpeg(&folder, options);
        let whole = load(&folder, &jpeg).unwrap();
        let tables = places(&jpeg, 0xdb)[0];
        let with = |more: &[u8]| [&jpeg[..tables], more, &jpeg[tables..]].concat();
        let files = [
            ("no end marker", jpeg[..jpeg.len() - 2].to_vec()),
            ("JFIF wins over Adobe's RGB", with(&segment(0xee, b"Adobe\0\x64\0\0\0\0\0"))),
            ("padding", with(b"\xff\xff\xff")),
            ("half a profile", with(&segment(0xe2, b"ICC_PROFILE\0\x02\x03abc"))),
            ("broken Exif", with(&segment(0xe1, b"Exif\0\0MM\0*\xff\xff\xff\xff"))),
        ];
        for (name, file) in files {
            assert!(load(&folder, &file).expect(name) == whole, "{name} with {options:?}");
        }
    }

    // A webcam's frame leaves out the standard's own Huffman tables.
    let jpeg = cjpeg(&folder, "");
    let bare = [&jpeg[..places(&jpeg, 0xc4)[0]], &jpeg[places(&jpeg, 0xda)[0]..]].concat();
    assert_eq!(load(&folder, &bare).unwrap(), djpeg(&folder, &jpeg));
}

#[test]
fn a_cut_is_refused_even_with_an_end_marker_after_it() {
    let folder = studio();
    let kinds =
        ["", "-progressive", "-restart 1", "-scans each", "-scans two", "-sample 1x1,2x2,2x2"];
    for options in kinds {
        let jpeg = cjpeg(&folder, options);
        let scans = places(&jpeg, 0xda);
        let last = scans[scans.len() - 1];
        let halfway = (last + 14 + jpeg.len()) / 2;
        let mut files = vec![jpeg[..halfway].to_vec(), [&jpeg[..halfway], b"\xff\xd9"].concat()];
        files.push(jpeg[..last].to_vec());
        if options.starts_with("-scans") {
            files.push([&jpeg[..last], b"\xff\xd9"].concat());
        }
        for (index, file) in files.iter().enumerate() {
            let checked = ImageFile::open(folder.write("a.jpg", file)).and_then(|f| f.check());
            for error in [load(&folder, file).err(), checked.err()] {
                let message = error.map(|error| error.to_string()).unwrap_or_default();
                assert!(message.contains("cut off"), "{options:?}, file {index}: {message}");
            }
        }
    }
}

#[test]
fn the_exif_that_has_an_orientation_counts() {
    let exif = |tag: u8, value: u8| {
        let entry = [1, tag, 0, 3, 0, 0, 0, 1, 0, value, 0, 0, 0, 0, 0, 0];
        segment(0xe1, &[b"Exif\0\0MM\0*\0\0\0\x08\0\x01", &entry[..]].concat())
    };
    let (folder, turned, other) = (studio(), exif(0x12, 6), exif(0x28, 2));
    let jpeg = cjpeg(&folder, "");
    for pair in [[&turned[..], &other], [&other, &turned], [&turned, &exif(0x12, 1)]] {
        let image = load(&folder, &[&jpeg[..2], &pair.concat(), &jpeg[2..]].concat()).unwrap();
        assert_eq!((image.width(), image.height()), (53, 75));
    }
}

#[test]
fn a_huge_ramp_that_is_decoded_small_lands_where_the_whole_one_would() {
    let (width, height) = (8197, 4901);
    let ramp = image::GrayImage::from_fn(width, height, |x, _| image::Luma([(x / 33) as u8]));
    let folder = Folder::new();
    let path = folder.write("huge.jpg", encoded(&DynamicImage::from(ramp), ImageFormat::Jpeg));
    for side in [1001, 601, 101] {
        let square = ImageFile::open(&path).unwrap().fit(side, side, Fit::Cover).unwrap();
        for x in [0, side / 2, side - 1] {
            let source = (width - height) / 2 + (2 * x + 1) * height / (2 * side);
            let level = (source / 33) as u8;
            assert_near(square.pixel(x, 9).unwrap(), Color::rgb(level, level, level), 1);
        }
    }
}
