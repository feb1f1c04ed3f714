use std::f32::consts::TAU;
use std::ops::Range;

use crate::cli::{Shell, errors};

const RATE: f32 = 48_000.0;

/// The left channel.
fn heard(shell: &Shell, name: &str) -> Vec<f32> {
    let bytes = shell.run(&format!("ffmpeg -v error -i {name} -af pan=mono|c0=c0 -f f32le -"));
    bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect()
}

/// The amplitude of one pitch over some seconds.
fn level(samples: &[f32], hertz: f32, seconds: Range<f32>) -> f32 {
    let part = &samples[(seconds.start * RATE) as usize..(seconds.end * RATE) as usize];
    let along = |wave: fn(f32) -> f32| -> f32 {
        part.iter().enumerate().map(|(at, s)| s * wave(TAU * hertz * at as f32 / RATE)).sum()
    };
    2.0 * along(f32::sin).hypot(along(f32::cos)) / part.len() as f32
}

/// Two seconds of a tone of amplitude 0.4.
fn tone(shell: &Shell, hertz: u32, options: &str) {
    let sound = format!("-f lavfi -i aevalsrc=0.4*sin(2*PI*{hertz}*t):d=2");
    shell.record("color=s=32x24:r=10:d=2", &format!("{sound}{options}"));
}

#[track_caller]
fn assert_level(found: f32, expected: f32) {
    assert!((found - expected).abs() < 0.02, "the level is {found}, and not {expected}");
}

#[test]
fn sound_crosses_at_equal_power_and_stills_are_silent() {
    let shell = Shell::new();
    tone(&shell, 400, " low.mp4");
    tone(&shell, 1000, ":c=stereo:s=32000 -c:a pcm_s16le high.mov");
    shell.record("color=s=32x24:r=10:d=2", "mute.mp4");
    for name in ["out.mp4", "out.webm"] {
        shell.succeed(&format!("join mute.mp4 low.mp4 high.mov red --hold 1 -o {name}"));
        let samples = heard(&shell, name);
        assert!((samples.len() as f32 / RATE - 5.0).abs() < 0.03, "{}", samples.len());
        for (time, share) in [(2.25, 0.25), (2.5, 0.5), (2.75, 0.75f32)] {
            let levels =
                [400.0, 1000.0].map(|hertz| level(&samples, hertz, time - 0.05..time + 0.05));
            assert_level(levels[0], 0.4 * (share * TAU / 4.0).cos());
            assert_level(levels[1], 0.4 * (share * TAU / 4.0).sin());
        }
        assert_level(level(&samples, 400.0, 0.1..0.9) + level(&samples, 1000.0, 4.1..4.9), 0.0);
    }
    shell.succeed("join mute.mp4 low.mp4 high.mov red --hold 1 --frames 24..30 -o part.mp4");
    assert_level(level(&heard(&shell, "part.mp4"), 400.0, 0.05..0.15), 0.283);

    assert!(errors(&shell.succeed("join low.mp4 -o out.gif")).contains("sound is left out"));
    shell.succeed("join mute.mp4 red -o out.mp4");
    assert!(shell.run("ffprobe -v error -select_streams a -show_streams out.mp4").is_empty());
}

#[test]
fn music_repeats_ducks_under_a_clip_and_fades_out() {
    let shell = Shell::new();
    tone(&shell, 400, " talk.mp4");
    shell.record("aevalsrc=0.5*sin(2*PI*1000*t):d=1", "song.flac");
    shell.succeed("join talk.mp4 red --hold 5 --music song.flac -o out.mp4");
    let samples = heard(&shell, "out.mp4");
    assert_level(level(&samples, 400.0, 0.2..0.8), 0.4);
    for (seconds, expected) in
        [(0.2..0.8, 0.15), (4.2..4.8, 0.5), (5.95..6.05, 0.354), (6.98..7.0, 0.0)]
    {
        assert_level(level(&samples, 1000.0, seconds), expected);
    }
}

/// Each clip flashes and beeps 0.2 s after its pictures start. Its sound is longer or shorter than
/// they are, or starts late, and no length is a whole number of the film's frames.
#[test]
fn sound_is_within_a_frame_of_the_picture_after_a_hundred_clips() {
    let shell = Shell::new();
    let flash = "color=s=16x16:r=25:d=0.44,geq=lum=if(eq(N\\,5)\\,235\\,16):cb=128:cr=128";
    let beep = |at: f32, length: f32| {
        let beep = format!("0.8*sin(2*PI*2000*t)*between(t\\,{at}\\,{at}+0.02)");
        format!("-f lavfi -i aevalsrc={beep}:d={length}")
    };
    shell.record(flash, &format!("{} a.mp4", beep(0.2, 0.61)));
    shell.record(flash, &format!("{} b.ts", beep(0.2, 0.3)));
    shell.record(flash, &format!("-itsoffset 0.1 {} -c:a flac c.mkv", beep(0.1, 0.3)));
    let inputs = "a.mp4 b.ts c.mkv ".repeat(33);
    shell.succeed(&format!("join {inputs} a.mp4 --fps 29.97 --duration 0.1 -o out.mp4"));

    let fps = 30_000.0 / 1001.0;
    let onsets = |loud: Vec<bool>, rate: f32| {
        let times = (0..loud.len()).filter(|&at| loud[at]).map(|at| at as f32 / rate);
        let mut times: Vec<_> = times.collect();
        times.dedup_by(|later, first| *later - *first < 0.15);
        times
    };
    let frames = shell.watched("out.mp4", (16, 16));
    let flashes = onsets(frames.iter().map(|frame| frame.pixels()[0].g > 128).collect(), fps);
    let beeps = onsets(heard(&shell, "out.mp4").iter().map(|level| *level > 0.4).collect(), RATE);
    assert_eq!((flashes.len(), beeps.len()), (100, 100));
    for (flash, beep) in flashes.into_iter().zip(beeps) {
        assert!((flash - beep).abs() < 0.5 / fps, "a flash at {flash} beeps at {beep}");
    }
}
