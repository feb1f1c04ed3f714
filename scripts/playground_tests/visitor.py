"""A visitor to the playground: a Chromium of its own, and a server of its own on localhost."""

import base64
import functools
import http.server
import io
import os
import shutil
import tempfile
import threading
import time
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Optional, TypeVar

from PIL import Image
from selenium.webdriver.chrome.options import Options
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.chrome.webdriver import WebDriver

T = TypeVar("T")
Point = tuple[float, float]

WORK = Path(os.environ["PLAYGROUND_WORK"])

# A browser trusts localhost as it does https. Under this name, the same server is plain http.
UNTRUSTED = "playground.test"

FLAGS = """--headless --disable-dev-shm-usage --disable-gpu-watchdog --disable-quic --no-first-run
    --disable-background-networking --disable-component-update --disable-sync --no-proxy-server""".split()
# Chromium's sandbox does not start as root.
if hasattr(os, "geteuid") and os.geteuid() == 0:
    FLAGS.append("--no-sandbox")


@dataclass(frozen=True)
class Graphics:
    flags: str
    # Puts wgpu on the same driver, since the catalogue's shaders differ between drivers.
    environment: dict[str, str]


WEBGPU = Graphics(
    "--enable-unsafe-webgpu --use-webgpu-adapter=swiftshader --enable-features=Vulkan --use-vulkan=swiftshader "
    "--use-angle=swiftshader",
    {"WGPU_BACKEND": "vulkan", "VK_ICD_FILENAMES": "/usr/lib/chromium/vk_swiftshader_icd.json"},
)
# On Mesa, which compiles a scene's WebGL2 shaders many times faster than SwiftShader does.
WEBGL2 = Graphics("--use-angle=gl-egl --enable-gpu --ignore-gpu-blocklist", {"WGPU_BACKEND": "gl"})
NEITHER = Graphics("--disable-gpu --disable-3d-apis", {})


@dataclass(frozen=True)
class Device:
    width: int
    height: int
    pixel_ratio: int
    has_touch: bool


@dataclass(frozen=True)
class Box:
    left: float
    top: float
    right: float
    bottom: float

    def at(self, across: float = 0.5, down: float = 0.5) -> Point:
        return self.left + across * (self.right - self.left), self.top + down * (self.bottom - self.top)


def wait_for(what: str, look: Callable[[], Optional[T]]) -> T:
    deadline = time.monotonic() + 300
    while not (found := look()):
        if time.monotonic() > deadline:
            raise AssertionError(f"waited in vain for {what}")
        time.sleep(0.05)
    return found


def serve(requests: list[str]) -> http.server.HTTPServer:
    class Handler(http.server.SimpleHTTPRequestHandler):
        def log_message(self, format: str, *args: Any) -> None:
            requests.append(self.requestline)

    handler = functools.partial(Handler, directory=os.environ["PLAYGROUND"])
    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return server


class Visitor(ExitStack):
    def __init__(self, device: Device, graphics: Graphics, host: str = "localhost") -> None:
        super().__init__()
        self.device, self.graphics = device, graphics
        self.requests: list[str] = []
        server = self.enter_context(serve(self.requests))
        self.callback(server.shutdown)
        self.origin = f"http://{host}:{server.server_port}"
        self.downloads = Path(self.enter_context(tempfile.TemporaryDirectory()))

        options: Any = Options()
        rules = f"--host-resolver-rules=MAP {UNTRUSTED} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost"
        for flag in [*FLAGS, *graphics.flags.split(), rules, f"--force-device-scale-factor={device.pixel_ratio}"]:
            options.add_argument(flag)
        options.binary_location = os.environ.get("CHROMIUM") or shutil.which("chromium")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        service = Service(shutil.which("chromedriver") or "chromedriver")
        self.driver: Any = WebDriver(options=options, service=service)
        self.callback(self.driver.quit)
        self.driver.set_script_timeout(300)
        self.resize(device.width, device.height)
        self.send("Emulation.setTouchEmulationEnabled", enabled=device.has_touch)
        self.send("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(self.downloads))

    def send(self, command: str, **parameters: object) -> Any:
        return self.driver.execute_cdp_cmd(command, parameters)

    def run(self, script: str) -> Any:
        return self.driver.execute_script(script)

    def resize(self, width: int, height: int) -> None:
        self.send("Emulation.setDeviceMetricsOverride", width=width, height=height,
                  deviceScaleFactor=self.device.pixel_ratio, mobile=self.device.has_touch)

    def open(self, page: str = "") -> None:
        self.driver.get("about:blank")
        self.driver.get(f"{self.origin}/?labels#{page}")

    def console(self) -> list[str]:
        """What has been written there since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")]

    def last_words(self) -> str:
        """The message that covers the page, once it has stopped."""
        return str(self.run("return progress.hidden && !cover.hidden ? message.textContent : ''"))

    def labels(self) -> list[tuple[str, Box]]:
        """The widgets, from top to bottom."""
        assert not (reason := self.last_words()), f"{reason} {self.console()}"
        lines = [line.split(" ", 4) for line in self.run("return canvas.dataset.labels ?? ''").splitlines()]
        labels = [(line[4], Box(*map(float, line[:4]))) for line in lines]
        return sorted(labels, key=lambda label: label[1].top)

    def find(self, text: str) -> Box:
        return wait_for(text, lambda: next((box for label, box in self.labels() if label == text), None))

    def read(self, start: str) -> str:
        return wait_for(start, lambda: next((label for label, _ in self.labels() if label.startswith(start)), None))

    def settle(self) -> None:
        """egui takes an event in one frame, and shows all that follows from it by the next."""
        self.driver.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")

    def drag(self, *path: Point) -> None:
        steps = [("touchStart", "mousePressed", path[0]), *(("touchMove", "mouseMoved", at) for at in path[1:]),
                 ("touchEnd", "mouseReleased", path[-1])]
        if not self.device.has_touch:
            self.send("Input.dispatchMouseEvent", type="mouseMoved", x=path[0][0], y=path[0][1])
        for touch, mouse, (x, y) in steps:
            if self.device.has_touch:
                self.send("Input.dispatchTouchEvent", type=touch,
                          touchPoints=[] if touch == "touchEnd" else [{"x": x, "y": y}])
            else:
                self.send("Input.dispatchMouseEvent", type=mouse, x=x, y=y, button="left", clickCount=1)
            # A tap that waited for slow frames would be a long press.
            if len(path) > 1:
                self.settle()
        self.settle()

    def click(self, text: str) -> None:
        self.drag(self.find(text).at())

    def slide(self, name: str, share: float) -> None:
        self.find(name)
        rail = max((box for label, box in self.labels() if label == name), key=lambda box: box.left)
        self.drag(rail.at(share), rail.at(share))

    def search(self, text: str) -> None:
        if "Clear" in dict(self.labels()):
            self.click("Clear")
        self.click("search")
        for part in [text[0], text[1:]]:
            self.send("Input.insertText", text=part)
            self.settle()

    def drop(self, *files: Path) -> None:
        x, y = self.find("stage").at()
        data = {"items": [], "files": [str(file) for file in files], "dragOperationsMask": 1}
        for kind in ["dragEnter", "dragOver", "drop"]:
            self.send("Input.dispatchDragEvent", type=kind, x=x, y=y, data=data)

    def pick(self, button: str, file: Path) -> None:
        self.send("Page.enable")
        self.send("Page.setInterceptFileChooserDialog", enabled=True)
        self.click(button)
        picker = self.send("Runtime.evaluate", expression="picker")["result"]["objectId"]
        self.send("DOM.setFileInputFiles", files=[str(file)], objectId=picker)

    def copy(self, button: str) -> str:
        """Clicks it, and pastes the clipboard into a field of our own."""
        self.click(button)
        self.run("""window.field = document.body.appendChild(document.createElement('textarea'));
                    field.onpaste = field.onkeydown = event => event.stopPropagation();
                    field.focus({ preventScroll: true });""")
        self.send("Input.dispatchKeyEvent", type="keyDown", commands=["paste"])
        return str(self.run("canvas.focus(); field.remove(); return field.value"))

    def save(self, name: str, folder: Path) -> None:
        self.click(name)
        wait_for(name, lambda: (self.downloads / name).exists() and not list(self.downloads.glob("*.crdownload")))
        shutil.move(self.downloads / name, folder / name)

    def look(self, box: Optional[Box] = None) -> Image.Image:
        """The pixels on the screen."""
        png = base64.b64decode(self.send("Page.captureScreenshot", optimizeForSpeed=True)["data"])
        screen = Image.open(io.BytesIO(png)).convert("RGB")
        if box is None:
            return screen
        left, top, right, bottom = (round(edge * self.device.pixel_ratio)
                                    for edge in (box.left, box.top, box.right, box.bottom))
        return screen.crop((left, top, right, bottom))

    def stage(self) -> Image.Image:
        return self.look(self.find("stage"))
