use std::fs;

use veilfx::{Color, Image, io};

use crate::cli::{Shell, errors};
use crate::io::played;

#[test]
fn a_folder_comes_in_natural_order_without_litter_or_the_output() {
    let shell = Shell::new();
    fs::create_dir_all(shell.path("trip/more")).unwrap();
    let names = ["9.png", "10.bmp", "img.png", "IMG_2.PNG", "img_2 copy.png", "img_010.png"];
    for (red, name) in (0..).zip(names) {
        let path = shell.path("trip").join(name);
        io::save(&Image::new(2, 2, Color::rgb(red, 0, 0)).unwrap(), path).unwrap();
    }
    shell.write("trip/._9.png", "a Mac's litter");
    shell.write("trip/notes.txt", "sunny");
    for _ in 0..2 {
        let output =
            shell.succeed("join trip --size 2x2 --fps 1 --hold 1 --duration 0 -o trip/all.png");
        assert!(errors(&output).contains("notes.txt is left out"));
        let frames = played(shell.path("trip/all.png"));
        assert!(frames.iter().map(|frame| frame.0.pixels()[0].r).eq(0..6));
    }
}

#[cfg(unix)]
#[test]
fn names_stay_text() {
    let shell = Shell::new();
    shell.record("color=s=32x24:r=10:d=0.2", "-f lavfi -i sine=d=0.2 a.mp4");
    let names = ["-i.mp4", "concat:a.mp4|a.mp4", "pipe:0", "it's %d, [é];$(x).mp4"];
    for name in names {
        fs::copy(shell.path("a.mp4"), shell.path(name)).unwrap();
    }
    let mut command = shell.command("join --duration 0 -o out.mp4 --music");
    let output = command.arg(names[1]).args(names).output().unwrap();
    assert_eq!(errors(&output), "");
    assert_eq!(shell.watched("out.mp4", (32, 24)).len(), 8);
}

#[test]
fn a_bad_input_is_named_before_any_frame_is_written() {
    let shell = Shell::new();
    shell.record("testsrc2=s=64x48:d=1", "-movflags +faststart a.mp4 b.mp4 a.mkv");
    shell.record("sine=d=0.1", "song.flac");
    for (whole, cut) in [("a.mp4", "cut.mp4"), ("b.mp4", "headless.mp4"), ("a.mkv", "cut.mkv")] {
        let bytes = fs::read(shell.path(whole)).unwrap();
        shell.write(cut, &bytes[..bytes.len() * 2 / 3]);
    }
    io::save(&crate::io::photo(200, 200), shell.path("a.jpg")).unwrap();
    let jpeg = fs::read(shell.path("a.jpg")).unwrap();
    shell.write("half.jpg", [&jpeg[..jpeg.len() / 2], b"\xff\xd9"].concat());
    shell.write("notes.txt", "The trip began on a Monday.\n".repeat(200));
    shell.write("list.mp4", "ffconcat version 1.0\nfile a.mp4\n");
    shell.write("empty.mp4", "");
    fs::create_dir(shell.path("nothing")).unwrap();

    let cases = [
        ("gone.mp4", 1, "cannot read gone.mp4"),
        ("cut.mp4", 1, "cut.mp4 as a clip: the file is cut off"),
        ("headless.mp4", 1, "headless.mp4 as a clip: the file is cut off"),
        ("cut.mkv", 1, "cut.mkv as a clip: the file is cut off"),
        (
            "half.jpg gone.mp4",
            1,
            "half.jpg as JPEG: the file is cut off\nerror: cannot read gone.mp4",
        ),
        ("notes.txt", 1, "notes.txt is neither a photo nor a clip"),
        ("list.mp4", 1, "list.mp4 is neither"),
        ("empty.mp4", 1, "empty.mp4 is empty"),
        ("song.flac", 1, "--music"),
        ("nothing", 1, "nothing has no clips or photos"),
        ("blurple", 1, "neither a file, a folder nor a colour"),
        ("red --music a.mp4", 1, "a.mp4 as music: it has no sound"),
        ("red --transition irsi", 2, "iris"),
        ("red --transition cube --backend cpu", 1, "only a GPU"),
        ("red --zoom 0", 2, "0.25 to 4"),
        ("red --hold -1", 2, "--hold"),
        ("red --duration nan", 2, "--duration"),
        ("red --fps 0", 2, "--fps is 0"),
        ("red --fps 1000 --hold 3000", 1, "the limit is 1000000"),
        ("red --frames 5000..", 2, "--frames"),
    ];
    for (rest, code, words) in cases {
        let output = shell.command(&format!("join a.png {rest} -o -")).output().unwrap();
        assert!(errors(&output).contains(words), "{rest}: {}", errors(&output));
        assert_eq!((output.status.code(), output.stdout.len()), (Some(code), 0), "{rest}");
    }

    let without_ffmpeg = |line| shell.command(line).env("PATH", shell.path(".")).output().unwrap();
    assert!(errors(&without_ffmpeg("join a.mp4 -o out.gif")).contains("apt install ffmpeg"));
    assert!(without_ffmpeg("join a.png b.png --size 8x8 -o out.gif").status.success());
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupt_or_an_error_leaves_the_old_file_and_no_ffmpeg() {
    use nix::sys::signal::{Signal, kill};
    use nix::unistd::Pid;

    for is_interrupted in [true, false] {
        let shell = Shell::new();
        shell.record("testsrc2=s=64x48:r=1:d=20", "-f lavfi -i sine=d=20 a.mp4");
        let (old, folder) =
            (shell.write("out.mp4", "old"), shell.path(".").canonicalize().unwrap());
        let names = shell.names();
        // The decoders and the encoder all work in our folder.
        let running = || {
            let processes = fs::read_dir("/proc").unwrap().flatten().map(|entry| entry.path());
            processes
                .filter(|path| fs::read_link(path.join("cwd")).is_ok_and(|cwd| cwd == folder))
                .map(|path| {
                    String::from_utf8_lossy(&fs::read(path.join("cmdline")).unwrap_or_default())
                        .into_owned()
                })
                .collect::<Vec<_>>()
        };
        let mut command = shell.command("join a.mp4 a.mp4 b.png a.mp4 --fps 100 -o out.mp4");
        let mut child = command.stderr(std::process::Stdio::piped()).spawn().unwrap();
        while !running().iter().any(|line| line.contains("rawvideo")) {
            assert!(child.try_wait().unwrap().is_none(), "it ended before it was stopped");
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
        match is_interrupted {
            true => kill(Pid::from_raw(child.id() as i32), Signal::SIGINT).unwrap(),
            false => drop(shell.write("b.png", "no picture any more")),
        }
        let output = child.wait_with_output().unwrap();
        assert!(!output.status.success() && errors(&output).contains("error") != is_interrupted);
        assert_eq!(
            (fs::read(old).unwrap(), shell.names(), running()),
            (b"old".to_vec(), names, vec![])
        );
    }
}
