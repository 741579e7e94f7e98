"""Writes the report."""

import base64
import json
from collections import defaultdict
from collections.abc import Iterable, Mapping

import jinja2

from bedset import __version__
from bedset.client.progress import Advance
from bedset.core.notes import Note, Severity
from bedset.core.wording import some
from bedset.study.gallery import Drawing
from bedset.study.outputs import REPORT
from bedset.study.plots.style import FULL_WIDTH
from bedset.study.report.numbers import cells
from bedset.study.run import Run
from bedset.study.sections import Listing, Section, answer_first

PLACES_SHOWN = 6


def write_report(run: Run, sections: Mapping[str, Section], advance: Advance) -> None:
    pictures = [picture for section in sections.values() for picture in section.shown]
    drawings = {}
    for done, picture in enumerate(pictures):
        advance(done, len(pictures))
        drawings[picture.name] = run.gallery.drawing(picture.name, picture.draw)
    run.gallery.finish()
    images = {name: _image(drawing) for name, drawing in drawings.items()}
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("bedset.study.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"cells": cells, "warnings": _warnings, "remarks": _remarks}
    environment.filters["json"] = lambda value: json.dumps(value, ensure_ascii=False)
    environment.tests["listing"] = lambda block: isinstance(block, Listing)
    page = environment.get_template("report.html").render(
        study=run.settings,
        sections=sections,
        answers=answer_first(sections),
        images=images,
        version=__version__,
    )
    run.outputs.path(REPORT).write_text(page, encoding="utf-8")


def _image(drawing: Drawing) -> dict[str, object]:
    (width, height), data = drawing.inches, drawing.images()["webp"]
    return {
        "source": f"data:image/webp;base64,{base64.b64encode(data).decode()}",
        "wide": width > 0.7 * FULL_WIDTH,
        "width": round(width * 100),
        "height": round(height * 100),
    }


def _warnings(notes: Iterable[Note]) -> list[tuple[str, str]]:
    return _grouped(note for note in notes if note.severity == Severity.WARNING)


def _remarks(notes: Iterable[Note]) -> list[tuple[str, str]]:
    return _grouped(note for note in notes if note.severity != Severity.WARNING)


def _grouped(notes: Iterable[Note]) -> list[tuple[str, str]]:
    """Each message once, with the places that it is about."""
    places: defaultdict[str, list[str]] = defaultdict(list)
    for note in notes:
        places[note.message] += [note.place] if note.place else []
    return [(some(where, PLACES_SHOWN), message) for message, where in places.items()]
