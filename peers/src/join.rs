//! `veilfx join` beside the `xfade` graphs that do the same job.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::Result;
use crate::program::run;
use crate::table::row;
use crate::work::photo;

const CLIPS: usize = 10;
const CLIP_SECONDS: usize = 5;
const PHOTOS: usize = 20;
/// Each run takes many seconds.
const ROUNDS: usize = 3;

/// What veilfx asks of ffmpeg for an MP4.
const ENCODER: &str = "-c:v libx264 -preset veryfast -crf 17 -rc-lookahead 6 -threads 4 \
    -x264-params sliced-threads=1:sync-lookahead=0 -pix_fmt yuv420p -c:a aac -b:a 192k \
    -movflags +faststart";

pub fn against_xfade(program: &str) -> Result<()> {
    let folder = inputs()?;
    clips(program, folder.path())?;
    slideshow(program, folder.path())
}

/// `N.jpg` has 12 megapixels. `N.mp4` pans across it at 1080p, with a tone.
fn inputs() -> Result<tempfile::TempDir> {
    let folder = tempfile::tempdir()?;
    for index in 0..2 {
        let path = folder.path().join(format!("{index}.jpg"));
        veilfx::io::save(&photo((4000, 3000), index + 1)?, path)?;
        let pan = "scale=2560:1920:out_color_matrix=bt709:out_range=tv,format=yuv420p,\
                   loop=-1:1,settb=1/30,setpts=N,crop=1920:1080:4*n:2*n";
        let arguments = format!(
            "-v error -i {index}.jpg -f lavfi -i sine=440:r=48000 -ac 2 -vf {pan} -r 30 \
             -t {CLIP_SECONDS} -colorspace bt709 {ENCODER} {index}.mp4"
        );
        run("ffmpeg", &arguments, folder.path())?;
    }
    Ok(folder)
}

/// `count` names that alternate between the two files, each after `flag`.
fn names(flag: &str, count: usize, extension: &str) -> String {
    (0..count).map(|index| format!("{flag}{}.{extension}", index % 2)).collect::<Vec<_>>().join(" ")
}

fn clips(program: &str, folder: &Path) -> Result<()> {
    let sources: Vec<_> = (0..CLIPS).map(|index| format!("[{index}:v]null")).collect();
    let seconds = [CLIP_SECONDS; CLIPS];
    let mut sound = "[0:a]anull".to_owned();
    for index in 1..CLIPS {
        write!(sound, "[s{index}];[s{index}][{index}:a]acrossfade=d=1:c1=qsin:c2=qsin")?;
    }
    let theirs = |graph: String| {
        let inputs = names("-i ", CLIPS, "mp4");
        format!("-v error -y {inputs} -filter_complex {graph};{sound} {ENCODER} theirs.mp4")
    };
    let [ours, chained, trimmed] = medians(
        folder,
        [
            (program, format!("join {} -o ours.mp4", names("", CLIPS, "mp4"))),
            ("ffmpeg", theirs(chained(&sources, &seconds)?)),
            ("ffmpeg", theirs(trimmed(&sources, &seconds)?)),
        ],
    )?;
    let work = "join ten 1080p clips to MP4";
    row(work, ours, "a chain of `xfade`", chained);
    row(work, ours, "`xfade` on the overlaps alone", trimmed);
    Ok(())
}

fn slideshow(program: &str, folder: &Path) -> Result<()> {
    let is_end = |index| index == 0 || index == PHOTOS - 1;
    let seconds: Vec<_> = (0..PHOTOS).map(|index| if is_end(index) { 4 } else { 5 }).collect();
    let theirs = |shrink: &str| {
        let source = |(index, seconds): (usize, &usize)| {
            let frames = 30 * seconds;
            format!(
                "[{index}:v]crop=4000:2250,{shrink}format=yuv420p,zoompan=z=1+0.1*on/{frames}\
                 :x=iw/2-iw/zoom/2:y=ih/2-ih/zoom/2:d={frames}:s=1920x1080:fps=30"
            )
        };
        let graph = trimmed(&seconds.iter().enumerate().map(source).collect::<Vec<_>>(), &seconds)?;
        let inputs = names("-i ", PHOTOS, "jpg");
        Result::Ok(format!("-v error {inputs} -filter_complex {graph} -f yuv4mpegpipe -"))
    };
    let photos = names("", PHOTOS, "jpg");
    let [ours, whole, shrunk] = medians(
        folder,
        [
            (program, format!("join {photos} --size 1920x1080 --zoom 1.1 -o -")),
            ("ffmpeg", theirs("")?),
            ("ffmpeg", theirs("scale=2112:1188,")?),
        ],
    )?;
    let work = "join twenty photos with zoom to Y4M";
    row(work, ours, "`zoompan` and `xfade`", whole);
    row(work, ours, "the same on photos shrunk first", shrunk);
    Ok(())
}

/// The graph that manuals show: every frame passes through each later `xfade`.
fn chained(sources: &[String], seconds: &[usize]) -> Result<String> {
    let (mut graph, mut offset) = (sources[0].clone(), 0);
    for (index, source) in sources.iter().enumerate().skip(1) {
        offset += seconds[index - 1] - 1;
        write!(graph, "[a{index}];{source}[b{index}];")?;
        write!(graph, "[a{index}][b{index}]xfade=duration=1:offset={offset}")?;
    }
    Ok(graph)
}

/// The fastest graph that we know: only the overlaps are converted to 4:4:4 and blended.
fn trimmed(sources: &[String], seconds: &[usize]) -> Result<String> {
    let (mut graph, mut parts, last) = (String::new(), Vec::new(), sources.len() - 1);
    for (index, (source, seconds)) in sources.iter().zip(seconds).enumerate() {
        let (head, tail) = (usize::from(index > 0), seconds - usize::from(index < last));
        let cuts = [("head", 0, head), ("body", head, tail), ("tail", tail, *seconds)];
        let cuts: Vec<_> = cuts.into_iter().filter(|(_, from, to)| from < to).collect();
        let outputs: String = cuts.iter().map(|(name, ..)| format!("[all{name}{index}]")).collect();
        write!(graph, "{source},format=yuv420p,split={}{outputs};", cuts.len())?;
        for (name, from, to) in cuts {
            write!(graph, "[all{name}{index}]trim={from}:{to},setpts=PTS-STARTPTS")?;
            let convert = if name == "body" { "" } else { ",scale=flags=neighbor,format=yuv444p" };
            write!(graph, "{convert}[{name}{index}];")?;
        }
        if index > 0 {
            write!(graph, "[tail{}][head{index}]xfade=duration=1:offset=0,", index - 1)?;
            write!(graph, "scale=flags=neighbor,format=yuv420p[join{index}];")?;
            parts.push(format!("[join{index}]"));
        }
        parts.push(format!("[body{index}]"));
    }
    write!(graph, "{}concat=n={}", parts.concat(), parts.len())?;
    Ok(graph)
}

/// Each command's median milliseconds, over rounds in which they take turns.
fn medians<const N: usize>(folder: &Path, commands: [(&str, String); N]) -> Result<[f64; N]> {
    let mut times = [[Duration::ZERO; ROUNDS]; N];
    for round in 0..ROUNDS {
        for ((program, arguments), times) in commands.iter().zip(&mut times) {
            times[round] = run(program, arguments, folder)?;
        }
    }
    Ok(times.map(|mut times| {
        times.sort();
        times[ROUNDS / 2].as_secs_f64() * 1000.0
    }))
}

/// The most that the program and its ffmpeg processes hold together. Linux only.
pub fn memory(program: &str) -> Result<()> {
    let folder = inputs()?;
    println!("\n| join of clips and photos in turn, with zoom | peak MB |\n|---|--:|");
    for count in [10, 100] {
        let inputs = ["0.mp4", "1.jpg"].into_iter().cycle().take(count);
        let mut child = Command::new(program)
            .arg("join")
            .args(inputs)
            .args(["--zoom", "1.1", "--fps", "5", "-o", "ours.mp4"])
            .current_dir(folder.path())
            .stdin(Stdio::null())
            .spawn()?;
        let mut peak = 0;
        while child.try_wait()?.is_none() {
            peak = peak.max(resident_kilobytes(&child.id().to_string()).unwrap_or(0));
            std::thread::sleep(Duration::from_millis(20));
        }
        if !child.wait()?.success() {
            return Err(format!("the join of {count} inputs failed").into());
        }
        println!("| {count} inputs | {} |", peak / 1000);
    }
    Ok(())
}

/// Of a process and its children, with pages that they share counted once.
fn resident_kilobytes(process: &str) -> Option<u64> {
    let sums = fs::read_to_string(format!("/proc/{process}/smaps_rollup")).ok()?;
    let own: u64 = sums.split_once("Pss:")?.1.split_whitespace().next()?.parse().ok()?;
    let is_child = |other: &String| {
        let status = fs::read_to_string(format!("/proc/{other}/status")).unwrap_or_default();
        status.contains(&format!("\nPPid:\t{process}\n"))
    };
    let all =
        fs::read_dir("/proc").ok()?.flatten().filter_map(|e| e.file_name().into_string().ok());
    Some(own + all.filter(is_child).filter_map(|child| resident_kilobytes(&child)).sum::<u64>())
}
