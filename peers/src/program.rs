//! The whole program, from its start to its exit.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use tempfile::TempDir;

use crate::Result;
use crate::table::{digits, race, row};
use crate::work::{FULL_HD, photo, timed};

fn photos() -> Result<TempDir> {
    let folder = tempfile::tempdir()?;
    for (seed, name) in [(1, "a.jpg"), (2, "b.jpg")] {
        veilfx::io::save(&photo(FULL_HD, seed)?, folder.path().join(name))?;
    }
    Ok(folder)
}

/// Runs a command whose arguments hold no spaces, and throws its output away.
pub fn run(program: &str, arguments: &str, folder: &Path) -> Result<Duration> {
    let mut command = Command::new(program);
    command
        .args(arguments.split(' '))
        .current_dir(folder)
        .stdin(Stdio::null())
        .stdout(Stdio::null());
    match timed(|| command.output()) {
        (time, Ok(output)) if output.status.success() => Ok(time),
        (_, output) => {
            Err(format!("{program} {arguments}: {}", String::from_utf8_lossy(&output?.stderr))
                .into())
        }
    }
}

pub fn against_ffmpeg(program: &str) -> Result<()> {
    let folder = photos()?;
    for (name, ours) in [("fade", "fade"), ("dissolve", "dissolve --order shuffle")] {
        let ours = format!("{ours} a.jpg b.jpg --duration 4 --fps 30 -o -");
        // Each image is decoded and converted once. xfade takes no subsampled format.
        let looped = "format=yuv444p,loop=119:1,settb=1/30,setpts=N,fps=30";
        let graph = format!(
            "[0]{looped}[a];[1]{looped}[b];[a][b]xfade=transition={name}:duration=4:offset=0"
        );
        let theirs = format!(
            "-v error -i a.jpg -i b.jpg -filter_complex {graph} -frames:v 120 -pix_fmt yuv420p -f yuv4mpegpipe -"
        );
        let [ours, theirs] = race(
            1,
            [&mut || run(program, &ours, folder.path()), &mut || {
                run("ffmpeg", &theirs, folder.path())
            }],
        )?;
        row(&format!("two photos to 120 frames of Y4M, {name}"), ours, "ffmpeg `xfade`", theirs);
    }
    Ok(())
}

pub fn first_frame(program: &str) -> Result<()> {
    let folder = photos()?;
    println!("\n| from start to one frame written | ms |\n|---|--:|");
    for backend in ["cpu", "auto", "gpu"] {
        let arguments = format!("fade a.jpg b.jpg --at 0.4 --backend {backend} -o out.bmp");
        let [time] = race(1, [&mut || run(program, &arguments, folder.path())])?;
        println!("| `--backend {backend}` | {} |", digits(time));
    }
    Ok(())
}
