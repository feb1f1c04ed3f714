use std::fs;

use veilfx::{Color, Image, io};

use crate::cli::{Shell, errors};
use crate::io::{assert_near, y4m_parts};

const ORANGE: Color = Color::rgb(220, 90, 30);
const TEAL: Color = Color::rgb(20, 150, 160);

/// `in.png`: orange on the left, and teal on the right.
fn halves(shell: &Shell, width: u32, height: u32) {
    let paint = |x, _| if x < width / 2 { ORANGE } else { TEAL };
    io::save(&Image::from_fn(width, height, paint).unwrap(), shell.path("in.png")).unwrap();
}

fn film(shell: &Shell, options: &str) {
    let still = "-sws_flags accurate_rnd+full_chroma_int -t 0.2";
    shell.run(&format!("ffmpeg -v error -y -loop 1 -r 10 -i in.png {still} {options}"));
}

/// A clip whose brightness counts its frames, in steps of 4.
fn counter(shell: &Shell, rate_and_length: &str, more: &str, name: &str) {
    let count = format!("-vf geq=lum=16+4*N:cb=128:cr=128{more} -vsync vfr -qp 0 {name}");
    shell.record(&format!("color=s=32x24:{rate_and_length}"), &count);
}

fn counted(shell: &Shell, line: &str) -> Vec<u8> {
    let stream = shell.succeed(&format!("join {line} -o -")).stdout;
    y4m_parts(&stream).1.chunks(6 + 32 * 24 * 3 / 2).map(|frame| (frame[6] - 16) / 4).collect()
}

#[test]
fn every_matrix_range_and_depth_keeps_its_colours() {
    let shell = Shell::new();
    halves(&shell, 64, 32);
    let tagged = |matrix: &str, tag: &str, range: &str, rest: &str| {
        let convert = format!("-vf scale=out_color_matrix={matrix}:out_range={range}");
        format!("{convert} -colorspace {tag} -color_range {range} -qp 0 -pix_fmt {rest}")
    };
    let kinds = [
        tagged("bt709", "bt709", "tv", "yuv420p 0.mp4"),
        tagged("bt601", "smpte170m", "tv", "yuv420p 1.mp4"),
        tagged("bt709", "bt709", "pc", "yuv420p 2.mkv"),
        tagged("bt709", "bt709", "tv", "yuv422p10le 3.mov"),
        tagged("bt2020", "bt2020nc", "tv", "yuv444p 4.mp4"),
        "-c:v mjpeg -q:v 1 -pix_fmt yuvj420p 5.avi".into(),
        "-c:v png 6.mov".into(),
        "-vf scale=1280:640:out_color_matrix=bt709 -preset ultrafast -pix_fmt yuv420p 7.ts".into(),
    ];
    kinds.iter().for_each(|options| film(&shell, options));
    let line = "0.mp4 1.mp4 2.mkv 3.mov 4.mp4 5.avi 6.mov 7.ts --duration 0.1";
    shell.succeed(&format!("join {line} -o out.mp4"));
    shell.succeed(&format!("join {line} -o out.y4m"));
    let size = (64, 32);
    for frames in
        [shell.joined(line), shell.watched("out.mp4", size), shell.watched("out.y4m", size)]
    {
        assert_eq!(frames.len(), 9);
        // The wrong matrix or range would be off by 10 to 20.
        for frame in frames {
            assert_near(frame.pixel(8, 16).unwrap(), ORANGE, 4);
            assert_near(frame.pixel(56, 16).unwrap(), TEAL, 4);
        }
    }
}

#[test]
fn a_clip_passes_through_unchanged_outside_its_transitions() {
    let shell = Shell::new();
    shell.record("testsrc2=s=64x48:r=10:d=1", "in.y4m");
    let ours = shell.succeed("join in.y4m in.y4m --duration 0.3 -o -").stdout;
    let theirs = fs::read(shell.path("in.y4m")).unwrap();
    let (ours, theirs, frame) = (y4m_parts(&ours).1, y4m_parts(&theirs).1, 6 + 64 * 48 * 3 / 2);
    assert!(ours[..7 * frame] == theirs[..7 * frame] && ours[10 * frame..] == theirs[3 * frame..]);
}

#[test]
fn a_clip_is_shown_turned_with_square_pixels_and_fitted() {
    let shell = Shell::new();
    halves(&shell, 32, 32);
    film(&shell, "-vf setsar=2 -qp 0 -pix_fmt yuv420p wide.mp4");
    // The matrix of the track's header, for a quarter turn clockwise.
    let mut bytes = fs::read(shell.path("wide.mp4")).unwrap();
    let matrix = bytes.windows(4).position(|name| name == b"tkhd").unwrap() + 44;
    let turn = [0, 1, 0, -1, 0].map(|cell: i32| (cell << 16).to_be_bytes());
    bytes[matrix..][..20].copy_from_slice(turn.as_flattened());
    shell.write("tall.mp4", bytes);

    let cases = [
        ("wide.mp4", (64, 32), [((8, 16), ORANGE), ((56, 16), TEAL)]),
        ("tall.mp4", (32, 64), [((16, 8), ORANGE), ((16, 56), TEAL)]),
        (
            "tall.mp4 --size 64x64 --fit contain",
            (64, 64),
            [((4, 8), Color::BLACK), ((32, 56), TEAL)],
        ),
        (
            "wide.mp4 --size 64x64 --fit contain --background red",
            (64, 64),
            [((8, 4), Color::RED), ((8, 32), ORANGE)],
        ),
        ("wide.mp4 --size 32x64", (32, 64), [((2, 2), ORANGE), ((29, 60), TEAL)]),
    ];
    for (line, size, spots) in cases {
        shell.succeed(&format!("join {line} -o out.y4m"));
        for frame in [&shell.joined(line)[0], &shell.watched("out.y4m", size)[0]] {
            assert_eq!((frame.width(), frame.height()), size, "{line}");
            spots.into_iter().for_each(|((x, y), c)| assert_near(frame.pixel(x, y).unwrap(), c, 4));
        }
    }
    let odd = &shell.joined("wide.mp4 --size 33x35 --fit contain")[0];
    assert_near(odd.pixel(4, 17).unwrap(), ORANGE, 4);
}

#[test]
fn every_frame_rate_keeps_its_time() {
    let shell = Shell::new();
    counter(&shell, "r=10:d=0.5", "", "slow.mp4");
    counter(&shell, "r=60:d=0.5", "", "fast.mkv");
    counter(&shell, "r=10:d=0.9", ",select=not(between(n\\,2\\,5))", "varying.mp4");
    counter(&shell, "r=10:d=0.4", "", "late.ts");
    shell.run("ffmpeg -v error -ss 0.2 -i slow.mp4 -c copy trimmed.mp4");

    assert_eq!(counted(&shell, "slow.mp4 --fps 20"), [0, 0, 1, 1, 2, 2, 3, 3, 4, 4]);
    assert_eq!(counted(&shell, "fast.mkv --fps 30"), (0..30).step_by(2).collect::<Vec<_>>());
    assert_eq!(counted(&shell, "varying.mp4"), [0, 1, 1, 1, 1, 1, 6, 7, 8]);
    assert_eq!(counted(&shell, "late.ts trimmed.mp4 --duration 0"), [0, 1, 2, 3, 2, 3, 4]);
}

#[test]
fn an_interlaced_dvd_is_shown_whole_and_without_combs() {
    let shell = Shell::new();
    let fields = "color=s=64x48:r=50:d=0.4,geq=lum=16+8*N:cb=128:cr=128,interlace=lowpass=0";
    shell.record(fields, "-flags +ilme+ildct -c:v mpeg2video -q:v 1 dvd.mpg");
    let frames = shell.joined("dvd.mpg");
    assert_eq!(frames.len(), 10);
    // Its two fields are 9 levels apart.
    assert_near(frames[5].pixel(9, 20).unwrap(), frames[5].pixel(9, 21).unwrap(), 3);
}

#[test]
fn a_short_clip_shortens_its_transitions_and_slices_join_up() {
    let shell = Shell::new();
    counter(&shell, "r=10:d=0.6", "", "short.mp4");
    counter(&shell, "r=25:d=2", "", "long.mp4");
    let line = "join long.mp4 short.mp4 a.png long.mp4 --fps 10 --hold 0.5 --zoom 1.2 -o -";
    let whole = shell.succeed(line);
    let notice =
        "notice: short.mp4 lasts only 0.60 s, so its transitions are shortened to 0.30 s\n";
    assert_eq!(errors(&whole), notice);
    let slice =
        |frames| y4m_parts(&shell.succeed(&format!("{line} --frames {frames}")).stdout).1.to_vec();
    assert!(
        ["0..7", "7..18", "18..31", "31..48"].map(slice).concat() == y4m_parts(&whole.stdout).1
    );
}

/// BT.2408 gives the signals of a grey card, which is sRGB 100, and of the brightest light.
#[test]
fn hdr_is_tone_mapped() {
    let shell = Shell::new();
    for (transfer, peak) in [("smpte2084", 0.75), ("arib-std-b67", 1.0)] {
        let greys = format!("lum=64+876*if(lt(X\\,16)\\,0.38\\,{peak}):cb=512:cr=512");
        let tags = format!("-colorspace bt2020nc -color_primaries bt2020 -color_trc {transfer}");
        shell.record(
            "color=s=32x24:d=0.04",
            &format!("-vf format=yuv420p10le,geq={greys} {tags} -qp 0 hdr.mp4"),
        );
        let frame = &shell.joined("hdr.mp4")[0];
        assert_near(frame.pixel(4, 4).unwrap(), Color::rgb(100, 100, 100), 3);
        assert_near(frame.pixel(28, 4).unwrap(), Color::WHITE, 3);
    }
}

#[test]
fn our_own_animations_are_clips_with_their_transparency() {
    let shell = Shell::new();
    for name in ["in.gif", "in.png", "in.webm"] {
        shell
            .succeed(&format!("fade red transparent --size 32x24 --fps 5 --transparent -o {name}"));
        let frames = shell.joined(&format!("{name} --background blue"));
        assert_eq!(frames.len(), 5, "{name}");
        assert_near(frames[0].pixels()[0], Color::RED, 4);
        assert_near(frames[4].pixels()[0], Color::BLUE, 4);
    }
}
