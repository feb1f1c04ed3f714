//! A damaged file gives a picture or an error, and never a panic or a hang.

use std::fs;

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use veilfx::io::{self, Fit, ImageFile};

use super::{Folder, photo};

/// Most of the structure is at the start, so half of the harm is done there.
fn damaged(whole: &[u8], random: &mut StdRng) -> Vec<u8> {
    let mut bytes = whole.to_vec();
    for _ in 0..random.random_range(1..4) {
        let reach = if random.random() { bytes.len().min(400) } else { bytes.len() };
        let at = random.random_range(0..reach);
        let end = bytes.len().min(at + random.random_range(1..24));
        match random.random_range(0..6) {
            0 => bytes.truncate(at + 1),
            1 => drop(bytes.drain(at + 1..end)),
            2 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
            3 => bytes[at] = [0, 1, 0x7f, 0xff][random.random_range(0..4)],
            _ => bytes[at] = random.random(),
        }
    }
    bytes
}

#[test]
fn no_damage_makes_a_reader_panic() {
    let (folder, picture) = (Folder::new(), photo(40, 24));
    io::save(&picture, folder.path("a.png")).unwrap();
    io::save(&picture, folder.path("a.jpg")).unwrap();
    let makers = [
        "jpegtran -progressive -restart 1 -outfile b.jpg a.jpg",
        "jpegtran -arithmetic -outfile c.jpg a.jpg",
        "ffmpeg -v error -i a.png -compression_algo lzw a.tif -pix_fmt pal8 b.tif",
        "avifenc -s 10 --irot 1 --cicp 9/16/9 a.png a.avif",
    ];
    makers.into_iter().for_each(|line| drop(folder.run(line)));

    let mut random = StdRng::seed_from_u64(16);
    for name in folder.names() {
        let whole = fs::read(folder.path(&name)).unwrap();
        let mut refusals = 0;
        for _ in 0..400 {
            let opened = ImageFile::open(folder.write("harmed", damaged(&whole, &mut random)));
            let outcome = opened.and_then(|file| {
                // A converter is not ours to test, and a size that grew is only slow.
                let is_small = u64::from(file.width()) * u64::from(file.height()) < 1 << 20;
                match is_small && name != "a.avif" {
                    true => file.check().and(file.fit(8, 8, Fit::Cover).map(drop)),
                    false => Ok(()),
                }
            });
            if let Err(error) = outcome {
                assert!(error.to_string().contains("harmed"), "{error} does not name the file");
                refusals += 1;
            }
        }
        assert!(refusals > 40, "only {refusals} damaged copies of {name} were refused");
    }
}
