"""A small field of the demo's rock, viewers of it, and a page that is driven as a user would."""

import json
import math
import re
from urllib.parse import parse_qs, urlencode, urlsplit

import numpy as np

from bedset.study.demo.field import write_field
from bedset.study.demo.survey import survey_geometry
from tests.support.processes import BEDSET, eventually
from tests.support.small_demo import small_demo

MARKUP = "<img src=x onerror=alert(1)>"
STUDY = """\
# Six wells of the demo.
field = "small"
description = "<b>Modelled</b>"

[data]
logs = ["logs/*.las"]
wells = "wells.csv"
tops = "tops.csv"  # from the geologist
core = "core.csv"
surveys = "surveys.csv"
checkshots = "checkshots.csv"
seismic = "cube.sgy"
horizons = ["horizons/*.csv"]
polygons = "licence.csv"

[correlation]

[facies]
labels = "facies"
method = "gaussian"

[petrophysics]
uncertainty.realisations = 0

[petrophysics.parameters]
rw = 0.05  # from the water sample
shale_resistivity = 2.5

[seismic]
target = "PHIE"
training = { attributes = ["integrate"], operator_lengths = 1 }

[maps]
surfaces = [{ property = "top_tvdss_m", zone = "Upper Sand" }]
formats = "zmap"

[volumetrics]
realisations = 20
reservoirs = [{ top = "Upper Sand", base = "Basal Marl", oil_volume_factor = 1.25, cell_m = 100 }]
"""
_GO = "hash => { history.pushState(null, '', hash); dispatchEvent(new Event('hashchange')); }"
_FORGET = """() => {
  for (const key of Object.keys(localStorage)) if (key.includes("edits")) delete localStorage[key];
  dispatchEvent(new Event("storage"));
  document.querySelector(".notices").replaceChildren();
}"""
_PIXEL = """(canvas, [x, y]) => {
  const pen = new OffscreenCanvas(1, 1).getContext("2d");
  pen.drawImage(canvas, -Math.floor(x), -Math.floor(y));
  return [...pen.getImageData(0, 0, 1, 1).data];
}"""


def write_small_field(folder):
    """Returns the study file. The last well has markup for a name."""
    study = write_field(small_demo(line_step=2), folder)
    for path in (*folder.glob("*.csv"), *folder.glob("logs/*")):
        path.write_text(path.read_text().replace("DEMO-19", MARKUP))
    x_m, y_m = np.mean(survey_geometry().x_m), np.mean(survey_geometry().y_m)
    corners = [(-900, -700), (900, -700), (900, 700), (-900, 700), (-900, -700)]
    rows = "".join(f"1,{x_m + east},{y_m + north}\n" for east, north in corners)
    (folder / "licence.csv").write_text(f"polygon,x_m,y_m\n{rows}")
    study.write_text(STUDY)
    return study


class Viewer:
    """`bedset view` in a process of its own."""

    def __init__(self, processes, *arguments, port=0, **variables):
        command = (*BEDSET, "view", *arguments, "--no-browser", "--port", port)
        self.process = processes.start(*command, **variables)
        eventually(lambda: self.links() or self.process.poll() is not None, 300)
        assert self.links(), self.process.log.read_text()
        self.address = self.links()[0].partition("#")[0]
        self.port = urlsplit(self.address).port

    def links(self):
        return re.findall(r"(http://\S+)\n", self.process.log.read_text())


class Tab:
    """A page, and all that it has logged or asked of any other server."""

    def __init__(self, context, address):
        self.page, self.address, self.faults = context.new_page(), address, []
        self.page.on("console", lambda message: self.faults.append(message.text))
        self.page.on("pageerror", lambda error: self.faults.append(error.stack))
        self.page.on("dialog", lambda dialog: self.faults.append(dialog.message))
        self.page.on("request", lambda asked: self._note(asked.url))

    def _note(self, url):
        if not url.startswith(self.address):
            self.faults.append(url)

    def open(self, **keys):
        if self.page.url.startswith(self.address):
            self.page.evaluate(_GO, f"#{urlencode(keys, doseq=True)}")
        else:
            self.page.goto(f"{self.address}#{urlencode(keys, doseq=True)}")
        return self.settled()

    def reset(self):
        """Forgets its edits and its notices, and returns its faults."""
        self.page.evaluate(_FORGET)
        self.settled()
        faults, self.faults = self.faults, []
        return faults

    def settled(self):
        """Once every answer has come, and has been drawn."""
        frames = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
        self.page.evaluate(frames)
        self.page.wait_for_selector("main[aria-busy=false]")
        self.page.wait_for_selector("[aria-busy=true]", state="detached")
        self.page.evaluate(frames)
        return self.page

    def keys(self):
        self.page.wait_for_timeout(200)  # A gesture enters the address once it rests.
        return parse_qs(self.page.evaluate("location.hash.slice(1)"))

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()
        self.settled()

    def choose(self, name, value):
        self.page.get_by_role("combobox", name=name, exact=True).select_option(value)
        self.settled()

    def type(self, name, text):
        self.page.get_by_label(name, exact=True).fill(str(text))
        self.page.keyboard.press("Enter")
        self.settled()

    def figure(self, name):
        return float(self.page.locator(f"output[name={name}]").first.inner_text())

    def rows(self, table):
        cells = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
        return self.page.locator(f"table[aria-label='{table}'] tbody tr").evaluate_all(cells)

    def canvas(self, name):
        return self.page.locator(f"canvas[aria-label='{name}']:visible").first

    def axes(self, canvas):
        return json.loads(self.canvas(canvas).get_attribute("data-axes"))

    def spot(self, canvas, x, y):
        """Where values lie on the screen. With no axis across, ``x`` is a pixel already."""
        box, axes = self.canvas(canvas).bounding_box(), self.axes(canvas)
        across = box["x"] + _pixel(axes["x"], x) if "x" in axes else x
        return across, box["y"] + _pixel(axes["y"], y)

    def colour(self, canvas, x, y):
        """The red, green and blue that are drawn at some values."""
        box, (x, y) = self.canvas(canvas).bounding_box(), self.spot(canvas, x, y)
        return self.canvas(canvas).evaluate(_PIXEL, [x - box["x"], y - box["y"]])[:3]

    def hover(self, canvas, x, y):
        """What the foot of the view then says."""
        self.page.mouse.move(*self.spot(canvas, x, y))
        return self.page.locator(".readout > span").all_inner_texts()

    def drag(self, canvas, *places):
        first, *others = [self.spot(canvas, *place) for place in places]
        self.page.mouse.move(*first)
        self.page.mouse.down()
        for spot in others:
            self.page.mouse.move(*spot, steps=3)
        self.page.mouse.up()
        self.settled()

    def unsaved(self):
        """The rows of the list of edits, to which it goes."""
        self.page.get_by_role("link", name="Changes").click()
        self.settled()
        return [row[:4] for row in self.rows("Unsaved edits")]


def _pixel(axis, value):
    first, last, value = (
        math.log(one) if axis["logarithmic"] else one
        for one in (axis["first"], axis["last"], value)
    )
    return float(axis["start"] + (value - first) / (last - first) * (axis["end"] - axis["start"]))
