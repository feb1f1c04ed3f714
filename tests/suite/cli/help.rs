use super::{Shell, a};

const SUBCOMMANDS: [&str; 11] = [
    "demo",
    "fade",
    "dissolve",
    "light",
    "wipe",
    "transition",
    "join",
    "scene",
    "compare",
    "info",
    "completions",
];

#[test]
fn every_subcommand_has_an_example_that_runs() {
    let shell = Shell::new();
    for name in ["a.jpg", "b.jpg", "gradient.png"] {
        veilfx::io::save(&a(), shell.path(name)).unwrap();
    }
    shell.record("color=s=32x24:d=2", "a.mp4 c.mov");
    shell.record("sine=d=1", "song.mp3");
    std::fs::create_dir(shell.path("holiday")).unwrap();
    veilfx::io::save(&a(), shell.path("holiday/1.jpg")).unwrap();
    let scene_help = shell.text("scene --help");
    shell.write("cave.toml", scene_help.split_once("cave.toml is:").unwrap().1);

    for subcommand in SUBCOMMANDS {
        let help = shell.text(&format!("{subcommand} --help"));
        let examples = help.split_once("\nExample").unwrap().1.lines();
        let examples: Vec<_> = examples.filter_map(|line| line.split_once("veilfx ")).collect();
        assert!(!examples.is_empty(), "{help}");
        // The demo's would open a window.
        for (_, example) in examples.iter().filter(|_| subcommand != "demo") {
            shell.succeed(
                &example
                    .trim_end_matches(')')
                    .replace("1920x1080", "32x18")
                    .replace("480x270", "32x18"),
            );
        }
    }
}

#[test]
fn completions_know_the_subcommands() {
    let shell = Shell::new();
    for name in ["bash", "zsh", "fish", "powershell"] {
        let script = shell.text(&format!("completions {name}"));
        assert!(
            SUBCOMMANDS.iter().chain(&["block-size"]).all(|word| script.contains(word)),
            "{name}"
        );
    }
}
