use std::fs;

use super::{Shell, errors};

#[test]
fn bad_input_is_named_and_leaves_the_old_file() {
    let cases = [
        ("fade gone.png b.png", 1, "gone.png"),
        ("fade a.png empty.png", 1, "empty.png is empty"),
        ("fade cut.png b.png", 1, "cut off"),
        ("fade photo.jpg b.png", 1, "HEIC"),
        ("fade . b.png", 1, "cannot read ."),
        ("fade blurple b.png", 1, "\"blurple\" is neither a file nor a colour"),
        ("fade a.png b.png --interval 0", 2, "--interval is 0"),
        ("fade a.png b.png --init-alpha 256", 2, "256"),
        ("fade a.png b.png --at nan", 2, "nan"),
        ("fade a.png b.png --at 1.5", 2, "1.5"),
        ("fade a.png b.png --at 0.5 --tick 3", 2, "--tick"),
        ("fade a.png b.png --at 0.5 --frames 0..3", 2, "--frames"),
        ("fade a.png b.png --size 0x10", 2, "0x10"),
        ("fade a.png b.png --size 16385x10", 2, "16384"),
        ("fade a.png b.png --duration -1", 2, "--duration is -1"),
        ("fade a.png b.png --duration inf", 2, "--duration is inf"),
        ("fade a.png b.png --duration 1e9", 2, "1000000 frames"),
        ("fade a.png b.png --background blurple", 2, "\"blurple\" is not a colour"),
        ("fade a.png b.png --fps 0", 2, "--fps is 0"),
        ("fade a.png b.png --hold -2", 2, "--hold is -2"),
        ("fade a.png b.png --frames 10..31", 2, "0..30"),
        ("fade a.png b.png --easing cubic-ot", 2, "cubic-out"),
        ("dissolve a.png b.png --block-size 0", 2, "--block-size is 0"),
        ("dissolve a.png b.png --blocks-per-tick 0", 2, "--blocks-per-tick"),
        ("dissolve a.png b.png --stop-threshold nan", 2, "--stop-threshold is NaN"),
        ("light a.png --light 1,2,3", 2, "X,Y,INTENSITY,FADEOFF,COLOR"),
        ("light a.png --light 1,2,inf,1,red", 2, "intensity is inf"),
        ("light a.png --light 1,2,3,1,blurple", 2, "\"blurple\" is not a colour"),
        ("wipe a.png b.png --mask irs", 2, "iris"),
        ("wipe a.png b.png --mask gone.png", 1, "gone.png"),
        ("wipe a.png b.png --mask iris --softness 2", 2, "--softness is 2"),
        ("wipe a.png b.png --mask iris --count 3", 2, "--count does not apply"),
        ("transition cubee a.png b.png", 2, "cube"),
        ("transition pusj a.png b.png", 2, "push"),
        ("transition cube a.png b.png --param reflexion=1", 2, "reflection"),
        ("transition cube a.png b.png --param reflection=shiny", 2, "=shiny: expected a number"),
        ("transition push a.png b.png --param direction=north", 2, "left, right, up or down"),
        ("transition cube a.png b.png --backend cpu", 1, "only a GPU"),
        ("transition broken.wgsl a.png b.png", 1, "broken.wgsl: line 3"),
        ("scene broken.toml", 1, "broken.toml, line 3: unknown key \"ambiant\""),
        ("fdae a.png b.png", 2, "'fade'"),
    ];
    let shell = Shell::new();
    shell.write("empty.png", "");
    shell.write("cut.png", &fs::read(shell.path("a.png")).unwrap()[..60]);
    shell.write("photo.jpg", b"\0\0\0\x18ftypheic\0\0\0\0");
    shell.write("broken.wgsl", "fn transition(uv: vec2f) -> vec4f {\n\n    return nothing;\n}");
    shell.write("broken.toml", "version = 1\nbase = 'red'\nambiant = 'day'");
    let old = shell.write("out.png", "old");
    let names = shell.names();
    for (line, code, words) in cases {
        let output = shell.command(line).args(["-o", "out.png"]).output().unwrap();
        let message = errors(&output).to_lowercase();
        assert!(
            message.starts_with("error: ") && message.contains(&words.to_lowercase()),
            "{line}: {message}"
        );
        assert_eq!(output.status.code(), Some(code), "{line}: {message}");
        assert_eq!((fs::read(&old).unwrap(), &shell.names()), (b"old".to_vec(), &names), "{line}");
    }
}

#[test]
fn the_demo_checks_its_words_before_it_opens_a_window() {
    let shell = Shell::new();
    let cases = [
        ("a.png", 2, "<TO>"),
        ("--mode 13 a.png gone.png", 1, "gone.png"),
        ("--mode 3", 2, "13"),
        ("demo red #12", 1, "#12"),
    ];
    for (line, code, words) in cases {
        let output = shell.command(line).output().unwrap();
        assert!(errors(&output).contains(words), "{line}: {}", errors(&output));
        assert_eq!(output.status.code(), Some(code), "{line}");
    }
}

#[test]
fn a_missing_ffmpeg_or_adapter_says_what_to_install() {
    let shell = Shell::new();
    let mut no_ffmpeg = shell.command("fade a.png b.png -o out.mp4");
    let mut no_adapter = shell.command("fade a.png b.png -o out.png --backend gpu");
    no_ffmpeg.env("PATH", shell.path("."));
    no_adapter.env("WGPU_ADAPTER_NAME", "no such adapter");
    for (mut command, words) in [(no_ffmpeg, "install ffmpeg"), (no_adapter, "install mesa")] {
        let output = command.output().unwrap();
        assert!(errors(&output).contains(words), "{}", errors(&output));
        assert_eq!(output.status.code(), Some(1));
        assert_eq!(shell.names(), ["a.png", "b.png"]);
    }
}

#[cfg(unix)]
#[test]
fn any_one_converter_will_do_and_with_none_it_says_what_to_install() {
    let shell = Shell::new();
    shell.run("avifenc -s 10 --lossless a.png a.avif");
    shell.run("cjxl -d 0 -e 2 a.png a.jxl");
    let folders = std::env::var_os("PATH").unwrap();
    let cases = [
        ("a.avif", "avifdec", "libheif"),
        ("a.avif", "ffmpeg", "libheif"),
        ("a.jxl", "ffmpeg", "libjxl"),
    ];
    for (file, converter, package) in cases {
        let tools = crate::io::Folder::new();
        let run = || {
            let mut command = shell.command(&format!("fade {file} red --at 0 -o out.png"));
            command.env("PATH", tools.path(".")).env("TMPDIR", tools.path(".")).output().unwrap()
        };
        let message = errors(&run());
        assert!(
            message.contains(file) && message.contains(&format!("install {package}")),
            "{message}"
        );

        let mut places = std::env::split_paths(&folders).map(|folder| folder.join(converter));
        let installed = places.find(|place| place.exists()).unwrap();
        std::os::unix::fs::symlink(installed, tools.path(converter)).unwrap();
        assert_eq!(errors(&run()), "", "{converter}");
        assert!(crate::io::decoded(shell.path("out.png")) == super::a(), "{file} by {converter}");
        assert_eq!(tools.names(), [converter]);
    }
}
