"""Runs the code that the pages give, with the real library and program."""

import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageChops

ROOT = Path(__file__).parents[2]


@dataclass(frozen=True)
class Exhibit:
    """A picture on the stage, with the code for it. Its files are in the folder."""

    folder: Path
    shown: Image.Image
    rust: str
    shell: str
    bound: int


def difference(a: Image.Image, b: Image.Image) -> int:
    """The largest, in any channel of any pixel."""
    assert a.size == b.size, f"the sizes are {a.size} and {b.size}"
    return max(ImageChops.difference(a.convert("RGB"), b.convert("RGB")).tobytes())


def built() -> tuple[Path, Path]:
    """The program and the library. After ./scripts/test, cargo has nothing left to do for them."""
    if "VEILFX_RLIB" in os.environ:
        return Path(os.environ["VEILFX_PROGRAM"]), Path(os.environ["VEILFX_RLIB"])
    command = "cargo test --locked --no-run --test suite --message-format json".split()
    lines = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout.splitlines()
    ours = [message for message in map(json.loads, lines) if message.get("target", {}).get("name") == "veilfx"]
    files = [Path(file) for message in ours for file in message.get("filenames", [])]
    return next(file for file in files if file.name == "veilfx"), next(file for file in files if file.suffix == ".rlib")


def faults(exhibits: list[Exhibit], work: Path, driver: dict[str, str]) -> list[str]:
    program, library = built()
    # One program holds them all, since linking takes longer than anything else.
    modules = (f"mod e{index} {{\n{exhibit.rust}\npub fn run() {{ main().unwrap() }}\n}}\n"
               for index, exhibit in enumerate(exhibits))
    runs = ", ".join(f"e{index}::run" for index in range(len(exhibits)))
    main = f"fn main() {{ [{runs}][std::env::args().nth(1).unwrap().parse::<usize>().unwrap()]() }}\n"
    (work / "all.rs").write_text("".join(modules) + main)
    subprocess.run(["rustc", "--edition=2024", "-Dwarnings", "--extern", f"veilfx={library}",
                    "-L", f"dependency={library.parent}", "all.rs"], cwd=work, check=True)

    environment = {**os.environ, **driver, "PATH": f"{program.parent}{os.pathsep}{os.environ['PATH']}"}
    found = []
    for index, exhibit in enumerate(exhibits):
        exhibit.shown.save(exhibit.folder / "shown.png", compress_level=1)
        for form, command in [("rust", [str(work / "all"), str(index)]), ("shell", ["sh", "-ec", exhibit.shell])]:
            subprocess.run(command, cwd=exhibit.folder, env=environment, check=True)
            drawn = (exhibit.folder / "frame.png").rename(exhibit.folder / f"{form}.png")
            with Image.open(drawn) as picture:
                if (levels := difference(exhibit.shown, picture)) > exhibit.bound:
                    found.append(f"{drawn} is {levels} levels from shown.png, and {exhibit.bound} are allowed")
    return found
