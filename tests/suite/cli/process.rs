//! Pipes, signals and failing encoders.

use std::fs;
use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use super::{Shell, errors};

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let shell = Shell::new();
    for line in ["fade red blue -o - --duration 1000", "transition --list", "completions bash"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = shell.command(line).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), errors(&output).as_str()), (Some(0), ""), "{line}");
    }
}

#[test]
fn an_interrupt_leaves_the_old_file_and_no_litter() {
    let cases =
        [("out.gif", Signal::SIGINT), ("out.mp4", Signal::SIGINT), ("%d.png", Signal::SIGTERM)];
    for (name, signal) in cases {
        let shell = Shell::new();
        let old = shell.write(&name.replace("%d", "0"), "old");
        let names = shell.names();
        let line = format!("fade a.png b.png -o {name} --size 321x241 --duration 9000 --fps 100");
        let mut child = shell.command(&line).stderr(Stdio::piped()).spawn().unwrap();
        let has_begun =
            || fs::read_dir(shell.path(&shell.names()[0])).is_ok_and(|files| files.count() > 0);
        while !has_begun() {
            assert!(child.try_wait().unwrap().is_none(), "it ended before it was interrupted");
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        kill(Pid::from_raw(child.id() as i32), signal).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(signal as i32));
        assert_eq!((fs::read(old).unwrap(), shell.names()), (b"old".to_vec(), names));

        let mut words = String::new();
        child.stderr.unwrap().read_to_string(&mut words).unwrap();
        assert!(!words.contains("error"), "{words}");
    }
}

#[test]
fn a_full_disk_leaves_the_old_file_and_no_litter() {
    for name in ["out.png", "out.gif", "out.y4m", "out.mp4", "%d.bmp"] {
        let shell = Shell::new();
        let old = shell.write(&name.replace("%d", "0"), "old");
        let names = shell.names();
        let limited = r#"ulimit -f 1 && exec "$0" dissolve a.png b.png --backend cpu -o "$1""#;
        let mut command = Command::new("sh");
        command
            .args(["-c", limited, env!("CARGO_BIN_EXE_veilfx"), name])
            .current_dir(shell.path("."));
        let output = command.output().unwrap();
        assert!(errors(&output).contains(name), "{}", errors(&output));
        assert_eq!(output.status.code(), Some(1));
        assert_eq!((fs::read(old).unwrap(), shell.names()), (b"old".to_vec(), names));
    }
}

#[test]
fn a_failing_ffmpeg_has_its_last_words_passed_on() {
    for script in ["echo 'Unknown encoder' >&2; exit 3", "echo 'Unknown encoder' >&2; exit 0"] {
        let shell = Shell::new();
        let fake = shell.write("ffmpeg", format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(fake, PermissionsExt::from_mode(0o755)).unwrap();
        let old = shell.write("out.mp4", "old");
        let names = shell.names();
        let output = shell
            .command("fade red blue -o out.mp4")
            .env("PATH", shell.path("."))
            .output()
            .unwrap();
        assert!(errors(&output).contains("It said: Unknown encoder"), "{}", errors(&output));
        assert_eq!(output.status.code(), Some(1));
        assert_eq!((fs::read(old).unwrap(), shell.names()), (b"old".to_vec(), names));
    }
}
