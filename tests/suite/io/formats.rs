//! TIFF, HEIC, AVIF and JPEG XL, as their own libraries write them.

use std::fs;

use image::imageops;
use veilfx::io::{self, Error, ImageFile};
use veilfx::{Color, Image};

use super::{Folder, assert_near, difference, foreign, native, photo, ramps};

fn folder_with(image: &Image) -> Folder {
    let folder = Folder::new();
    io::save(image, folder.path("a.png")).unwrap();
    folder
}

/// `a.png` as ffmpeg's TIFF of that pixel format, copied by libtiff with those options.
fn tiff(folder: &Folder, pixels: &str, options: &str) -> Image {
    folder.run(&format!("ffmpeg -v error -y -i a.png -pix_fmt {pixels} first.tif"));
    folder.run(&format!("tiffcp {options} first.tif a.tif"));
    io::load(folder.path("a.tif")).unwrap_or_else(|error| panic!("{pixels} {options}: {error}"))
}

#[test]
fn tiffs_of_every_layout_are_read() {
    let picture = photo(75, 53);
    let folder = folder_with(&picture);
    let lossless = [
        "-c none",
        "-c lzw",
        "-c lzw:2 -B",
        "-c zip -8",
        "-c packbits",
        "-t -w 32 -l 16",
        "-p separate",
    ];
    for options in lossless {
        assert!(tiff(&folder, "rgb24", options) == picture, "{options}");
    }
    for options in ["-c jpeg:95 -r 16", "-c jpeg:r:95 -r 16"] {
        let off = difference(&tiff(&folder, "rgb24", options), &picture);
        assert!(off < 4.0, "{options}: {off} levels off");
    }
}

#[test]
fn tiffs_of_every_kind_of_pixel_are_read() {
    let paint = |x, y| Color::rgba(x as u8 * 3, y as u8 * 4, 90, 255 - x as u8);
    let folder = folder_with(&Image::from_fn(75, 53, paint).unwrap());
    let kinds = [
        ("rgba", "-c lzw"),
        ("rgb48le", "-c zip:2 -B"),
        ("rgba64le", "-c lzw"),
        ("gray", "-c lzw"),
        ("gray16le", "-c none"),
        ("ya8", "-c lzw"),
        ("monob", "-c none"),
        ("monow", "-c g4"),
        ("pal8", "-c lzw"),
        ("pal8", "-B -8"),
    ];
    for (pixels, options) in kinds {
        let ours = tiff(&folder, pixels, options);
        folder.run("ffmpeg -v error -y -i first.tif theirs.png");
        assert!(ours == io::load(folder.path("theirs.png")).unwrap(), "{pixels} {options}");
    }
}

#[test]
fn a_tiffs_tags_are_heeded() {
    let folder = folder_with(&Image::new(6, 4, Color::rgba(100, 50, 0, 51)).unwrap());
    let with_tag = |pixels, tag: &str| {
        tiff(&folder, pixels, "-c none");
        folder.run(&format!("tiffset -s {tag} a.tif"));
        io::load(folder.path("a.tif"))
    };
    assert_eq!(with_tag("rgba", "274 6").unwrap().width(), 4);
    // Premultiplied by an alpha of a fifth.
    assert_eq!(with_tag("rgba", "338 1 1").unwrap().pixels()[0], Color::rgba(255, 250, 0, 51));
    let thumbnail = with_tag("rgb24", "254 1").unwrap_err().to_string();
    assert!(thumbnail.contains("camera raw"), "{thumbnail}");

    let mut file = std::io::Cursor::new(Vec::new());
    let mut encoder = tiff::encoder::TiffEncoder::new(&mut file).unwrap();
    encoder.write_image::<tiff::encoder::colortype::CMYK8>(1, 1, &[255, 0, 0, 51]).unwrap();
    let print = io::load(folder.write("print.tif", file.into_inner())).unwrap();
    assert_eq!(print.pixels(), [Color::rgb(0, 204, 204)]);
}

#[test]
fn heic_avif_and_jpeg_xl_are_read_with_their_alpha() {
    let ramps = ramps(128, 64);
    let paint = |x, y| ramps.pixel(x, y).unwrap().with_alpha(if y < 32 { 255 } else { 128 });
    let picture = Image::from_fn(128, 64, paint).unwrap();
    let folder = folder_with(&picture);
    let encoders = [
        "heif-enc -q 95 a.png -o b.heic",
        "avifenc -s 10 --min 0 --max 8 a.png b.avif",
        "avifenc -s 10 --min 0 --max 8 --grid 2x1 a.png c.avif",
        "cjxl -d 0 -e 2 a.png b.jxl",
    ];
    for line in encoders {
        folder.run(line);
        let bytes = fs::read(folder.path(line.rsplit(' ').next().unwrap())).unwrap();
        let off = difference(&io::load(folder.write("-y [0].jpg", &bytes)).unwrap(), &picture);
        assert!(off < 2.0, "{line}: {off} levels off");

        let cut = io::load(folder.write("cut", &bytes[..bytes.len() * 3 / 4]));
        assert!(matches!(cut, Err(Error::Undecodable { .. })), "{line}");
    }
}

#[test]
fn an_avif_is_turned_and_its_colours_are_converted() {
    let picture = ramps(96, 64);
    let folder = folder_with(&picture);
    folder.run("avifenc -s 10 --lossless --irot 1 a.png a.avif");
    let file = ImageFile::open(folder.path("a.avif")).unwrap();
    assert_eq!((file.width(), file.height()), (64, 96));
    let upright = native(imageops::rotate270(&foreign(&picture)));
    assert!(io::load(folder.path("a.avif")).unwrap() == upright);

    // Display P3, by the matrices of CSS Color 4.
    let folder = folder_with(&Image::new(64, 64, Color::rgb(200, 100, 50)).unwrap());
    folder.run("avifenc -s 10 --lossless --cicp 12/13/0 a.png a.avif");
    assert_near(io::load(folder.path("a.avif")).unwrap().pixels()[0], Color::rgb(215, 93, 31), 1);
}
