"""A headless Chromium, and the pages of `pareto plot` in it."""

import os
import shutil

import pytest
from harness import wait_for
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --disable-dev-shm-usage --window-size=1300,1000"""

# Tests find points by their pixels, as a reader does, and know nothing of the scripts.
FIND_INK = """
const [canvas, [red, green, blue]] = arguments;
const {data, width} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
const places = [];
for (let i = 0; i < data.length; i += 4) {
  if (data[i] === red && data[i + 1] === green && data[i + 2] === blue && data[i + 3] === 255) {
    places.push([(i / 4) % width, Math.floor(i / 4 / width)]);
  }
}
return places;
"""


class Page:
    def __init__(self, browser):
        self.browser = browser

    def all(self, selector: str) -> list:
        return self.browser.find_elements("css selector", selector)

    def one(self, selector: str):
        return self.browser.find_element("css selector", selector)

    def texts(self, selector: str) -> list[str]:
        script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)"
        return self.browser.execute_script(script, selector)

    def table(self, selector: str) -> dict[str, float]:
        values = map(float, self.texts(f"{selector} td"))
        return dict(zip(self.texts(f"{selector} th"), values, strict=True))

    def wait_until_drawn(self) -> None:
        wait_for(lambda: not self.all("[aria-busy=true]"))

    def ink(self, plot, color: str, layer: int = 0) -> list[list[int]]:
        """The pixels of one of a plot's two canvases that have exactly this colour."""
        self.wait_until_drawn()
        canvas = plot.find_elements("tag name", "canvas")[layer]
        return self.browser.execute_script(FIND_INK, canvas, list(bytes.fromhex(color)))

    def save(self, button: str, folder) -> bytes:
        """The file that a button downloads."""
        behavior = {"behavior": "allow", "downloadPath": str(folder)}
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior", behavior)
        self.one(f".save-{button}").click()
        return wait_for(lambda: next(folder.glob(f"*.{button}"), None)).read_bytes()

    def drag(self, plot, *places) -> None:
        """Through pixels of the plot. With one place, it is a click."""
        actions = webdriver.ActionChains(self.browser, duration=0)
        corner = plot.location
        mouse = actions.w3c_actions.pointer_action
        for number, (x, y) in enumerate(places):
            mouse.move_to_location(corner["x"] + x, corner["y"] + y)
            if number == 0:
                mouse.pointer_down()
        mouse.pointer_up()
        actions.perform()


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    options.ignore_local_proxy_environment_variables()
    for flag in *FLAGS.split(), f"--user-data-dir={tmp_path_factory.mktemp('profile')}":
        options.add_argument(flag)
    if os.geteuid() == 0:  # Chromium refuses to start as root otherwise.
        options.add_argument("--no-sandbox")
    # Chromium makes a socket under TMPDIR, and aborts if that path is too long.
    service = Service(shutil.which("chromedriver"), env=os.environ | {"TMPDIR": "/tmp"})
    with webdriver.Chrome(service=service, options=options) as driver:
        driver.set_network_conditions(offline=True, latency=0, throughput=0)
        yield driver


@pytest.fixture
def plot(programs, browser):
    """Opens the page for a model or a result. A script error or a blocked load fails the test."""

    def open_page(text: str, *flags: str, suffix: str = "") -> Page:
        output = programs.new_file(".html")
        run = programs.pareto(
            "plot", programs.new_file(suffix, text), "-o", output, *flags
        ).finish()
        assert output.stat().st_size > 0, run.err
        browser.get(output.as_uri())
        page = Page(browser)
        page.wait_until_drawn()
        return page

    yield open_page
    assert [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"] == []
