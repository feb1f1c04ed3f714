"""Uses the playground as a visitor does. Any message in the console is a failure."""

import re
import shutil
import subprocess
import unittest
from pathlib import Path
from typing import Callable, Optional

from PIL import Image

import replay
from replay import Exhibit, difference
from visitor import NEITHER, UNTRUSTED, WEBGL2, WEBGPU, WORK, Device, Graphics, Visitor, wait_for

# Small, because a software driver draws every pixel.
DESKTOP = Device(width=740, height=440, pixel_ratio=1, has_touch=False)
PHONE = Device(width=360, height=720, pixel_ratio=1, has_touch=True)
SHARP_PHONE = Device(width=360, height=720, pixel_ratio=2, has_touch=True)

# The levels by which the manual lets backends differ.
EXACT, IN_FLOATS, INDIRECT = 0, 1, 2

RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)

# A transition, a slider to move or a thing to click, a pattern for its command, and its bound.
TRANSITIONS = [
    ("wipe-blinds", "angle", "--angle [1-9]", EXACT),
    ("FadeColor", "colorPhase", "--param colorPhase=0.[23]", IN_FLOATS),
    ("dissolver", "Random", "--order random", EXACT),
    ("fader", "init_alpha", "--init-alpha [1-9]", EXACT),
    ("fade", "dither", "^(?!(?s:.*)--dither)", IN_FLOATS),
    ("wipe", "x", "--center 0.[23]", EXACT),
    ("wipe-clouds", "seed", "--seed [1-9]", EXACT),
    ("wipe-image", "invert", "--invert", EXACT),
    ("push", "Up", "direction=up", EXACT),
    ("slide", "Right", "direction=right", EXACT),
    ("pixelate", "block_size", "block_size=[23]", EXACT),
    ("SquaresWipe", "squares.x", "--param squares=[1-9],10", IN_FLOATS),
    ("CircleOpen", "opening", "--param opening=false", IN_FLOATS),
    ("LumaWipe", "luma: the second picture", "--param luma=to.png", IN_FLOATS),
]


def brightness(picture: Image.Image) -> float:
    levels = picture.convert("L").tobytes()
    return sum(levels) / len(levels)


def color_at(picture: Image.Image, across: float, down: float) -> tuple[int, ...]:
    return tuple(picture.getpixel((int(across * picture.width), int(down * picture.height))))


class Playground(unittest.TestCase):
    def arrive(self, device: Device, graphics: Graphics, host: str = "localhost") -> None:
        self.visitor = self.enterContext(Visitor(device, graphics, host))
        self.work = WORK / self.id().split(".")[-1]
        self.work.mkdir(parents=True)
        self.exhibits: list[Exhibit] = []
        self.addCleanup(lambda: self.visitor.look().save(self.work / "last.png", compress_level=1))

    def test_a_desktop_on_webgpu(self) -> None:
        self.arrive(DESKTOP, WEBGPU)
        self.use_every_page("Check this GPU", "swiftshader, on WebGPU")

    def test_a_phone_on_plain_http_which_has_only_webgl2(self) -> None:
        self.arrive(PHONE, WEBGL2, UNTRUSTED)
        self.use_every_page("GPU", "OpenGL.*, on WebGL2", is_thorough=True)
        self.visitor.run("canvas.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext()")
        self.assertIn("taken the GPU away", wait_for("a message", self.visitor.last_words))

    def test_with_no_webgpu_adapter_it_falls_back_and_follows_a_link(self) -> None:
        self.arrive(SHARP_PHONE, WEBGL2)
        self.visitor.open("catalogue/circleopen")
        self.visitor.click("Settings")
        self.visitor.find("opening")
        self.exhibit("at-twice-the-pixels", IN_FLOATS)
        self.run_the_code()
        self.assertTrue(self.visitor.run("return !!navigator.gpu && !!canvas.getContext('webgl2')"))
        self.assertEqual([line for line in self.visitor.console() if "No available adapters" not in line], [])

    def test_a_lost_webgpu_device_is_told_of(self) -> None:
        self.arrive(DESKTOP, WEBGPU)
        self.visitor.open("light")
        self.visitor.find("stage")
        self.visitor.run("canvas.getContext('webgpu').getConfiguration().device.destroy()")
        self.assertIn("taken the GPU away", wait_for("a message", self.visitor.last_words))
        self.assertEqual(self.visitor.console(), [])

    def test_with_neither_it_says_so(self) -> None:
        self.arrive(DESKTOP, NEITHER)
        self.visitor.open()
        self.assertIn("needs WebGPU or WebGL2", wait_for("a message", self.visitor.last_words))

    def use_every_page(self, link_to_the_check: str, adapter: str, is_thorough: bool = False) -> None:
        """The code is the same on both APIs, so only the quicker driver goes through all of it."""
        self.visitor.open()
        visits: dict[str, Callable[[], None]] = {
            "start": lambda: self.watch_the_start(is_thorough),
            "gallery": lambda: self.browse(len(TRANSITIONS) if is_thorough else 2),
            "lighting": self.light_the_courtyard,
            "glow": self.move_the_glow,
            "pictures": self.bring_pictures,
            "code": self.run_the_code,
            "check": lambda: self.check_the_gpu(link_to_the_check, adapter),
        }
        for name, visit in visits.items():
            with self.subTest(name):
                visit()
        self.assertEqual(self.visitor.console(), [])
        for request in self.visitor.requests:
            self.assertRegex(request, r"^GET /(\?labels|veilfx_playground\.js|veilfx_playground_bg\.wasm) ")

    def exhibit(self, name: str, bound: int, same_files_as: Optional[Exhibit] = None) -> Exhibit:
        """Takes the stage's picture, its code and its files."""
        visitor, folder = self.visitor, self.work / name
        visitor.click("Code")
        visitor.click("Rust")
        rust = visitor.copy("Copy")
        visitor.click("Shell")
        shell = visitor.copy("Copy")
        if same_files_as:
            shutil.copytree(same_files_as.folder, folder)
        folder.mkdir(exist_ok=True)
        for file in re.findall(r'io::load\("(.*)"\)', rust):
            if not (folder / file).exists():
                visitor.save(file, folder)
        if "scene.toml" in shell:
            visitor.click("Scene file")
            visitor.save("scene.toml", folder)
            self.assertEqual(visitor.copy("Copy"), (folder / "scene.toml").read_text())
        self.exhibits.append(Exhibit(folder, visitor.stage(), rust, shell, bound))
        self.assertGreater(brightness(self.exhibits[-1].shown), 10, "a dark stage would match any code")
        return self.exhibits[-1]

    def run_the_code(self) -> None:
        self.assertEqual(replay.faults(self.exhibits, self.work, self.visitor.graphics.environment), [])

    def keep_a_screenshot(self, name: str) -> None:
        device = self.visitor.device
        for text, box in self.visitor.labels():
            self.assertTrue(0 <= box.left and box.right <= device.width, f"{text} does not fit: {box}")
        self.visitor.look().save(self.work / f"{name}.png", compress_level=1)

    def watch_the_start(self, to_its_first_transition: bool) -> None:
        visitor = self.visitor
        visitor.click("Pause")
        self.assertTrue(visitor.run("return cover.hidden && progress.value == progress.max"))
        self.keep_a_screenshot("start")
        room = self.exhibit("room", IN_FLOATS)
        if not to_its_first_transition:
            return
        visitor.click("About")
        visitor.click("Play")
        visitor.find("CrossWarp")
        leaving = self.exhibit("leaving-the-room", IN_FLOATS)
        self.assertRegex(leaving.shell, "^veilfx scene .*\nveilfx transition CrossWarp")
        self.assertGreater(difference(room.shown, leaving.shown), 50)

    def browse(self, count: int) -> None:
        visitor, first = self.visitor, None
        visitor.click("Transitions")
        visitor.slide("progress", 0.4)
        thumbnail = visitor.find("fade")
        wait_for("a thumbnail", lambda: brightness(visitor.look(thumbnail)) > 45)
        still = visitor.look(thumbnail)
        wait_for("it to move", lambda: difference(still, visitor.look(thumbnail)) > 20)
        self.keep_a_screenshot("gallery")
        for name, control, pattern, bound in TRANSITIONS[:count]:
            visitor.click("Gallery")
            visitor.search(name.upper())
            self.assertNotIn("ApertureWipe", dict(visitor.labels()))
            visitor.click(name)
            visitor.click("Settings")
            visitor.slide("progress", 0.4)
            if [label for label, _ in visitor.labels()].count(control) > 1:
                visitor.slide(control, 0.25)
            else:
                visitor.click(control)
            exhibit = self.exhibit(name, bound, same_files_as=first)
            self.assertRegex(exhibit.shell, pattern)
            first = first or exhibit

    def light_the_courtyard(self) -> None:
        visitor = self.visitor
        visitor.click("Lighting")
        stage = visitor.find("stage")
        self.keep_a_screenshot("lighting")
        before = self.exhibit("courtyard", IN_FLOATS)
        visitor.click("Settings")
        visitor.drag(visitor.find("lamp 1").at(), stage.at(0.4, 0.3), stage.at(0.5, 0.25))
        self.assertLess(abs(visitor.find("lamp 1").at()[0] - stage.at(0.5, 0.25)[0]), 2)
        visitor.drag(visitor.find("sun").at(), stage.at(0.1, 0.5))
        visitor.drag(stage.at(0.3, 0.5), stage.at(0.45, 0.5))
        visitor.click("Wall")
        visitor.drag(stage.at(0.2, 0.4), stage.at(0.7, 0.4))
        direct = visitor.stage()
        visitor.click("Indirect light")
        self.assertGreater(brightness(visitor.stage()), brightness(direct) + 5)
        after = self.exhibit("painted", INDIRECT)

        old, new = ((exhibit.folder / "scene.toml").read_text() for exhibit in (before, after))
        self.assertIn("[[sun]]\ndirection = 0.0", new)
        self.assertIn("[indirect]", new)
        self.assertEqual(["#" * 16 in text for text in (old, new)], [False, True])
        for exhibit, is_lava in [(before, False), (after, True)]:
            with Image.open(exhibit.folder / "emission.png") as emission:
                self.assertEqual(color_at(emission, 0.4, 0.5)[3] == 255, is_lava)

    def move_the_glow(self) -> None:
        visitor = self.visitor
        visitor.click("Glow")
        stage = visitor.find("stage")
        visitor.drag(stage.at(0.5, 0.5), stage.at(0.2, 0.7))
        self.assertEqual(color_at(self.exhibit("glow", EXACT).shown, 0.2, 0.7), (255, 240, 200))

    def bring_pictures(self) -> None:
        visitor = self.visitor
        visitor.click("Transitions")
        visitor.click("Pictures")
        self.keep_a_screenshot("pictures")

        def paint(name: str, color: tuple[int, int, int]) -> Path:
            """Its white ends are to be cropped off."""
            picture = Image.new("RGB", (900, 100), "white")
            picture.paste(color, (300, 0, 600, 100))
            picture.save(self.work / name, lossless=True)
            return self.work / name

        def shows(progress: float, color: tuple[int, int, int]) -> None:
            visitor.slide("progress", progress)
            wait_for(f"{color}", lambda: color_at(visitor.stage(), 0.1, 0.9) == color)

        visitor.drop(paint("red.png", RED), paint("green.webp", GREEN))
        shows(0.001, RED)
        shows(0.999, GREEN)
        visitor.pick("Second picture…", paint("blue.bmp", BLUE))
        shows(0.999, BLUE)
        visitor.pick("Second picture…", Path(__file__))
        visitor.read("That file could not be read as a picture")
        shows(0.999, BLUE)

    def check_the_gpu(self, link: str, adapter: str) -> None:
        visitor = self.visitor
        visitor.click(link)
        # Each case has the whole of a wait's patience.
        progress = None
        while "Copy the table" not in dict(visitor.labels()):
            progress = wait_for("the next case", lambda: (now := visitor.labels()) != progress and now or None)
        table = visitor.copy("Copy the table")
        self.keep_a_screenshot("check")
        self.assertRegex(table, f"^GPU: .*{adapter}\n")
        command = [str(replay.built()[0]), "compare", "--size", "16x16"]
        native = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
        ours, theirs = (re.findall(r"(?m)^(.{26}) .* (\d)  ok$", text) for text in (table, native))
        self.assertGreater(len(theirs), 30)
        self.assertEqual(ours, theirs, table)
