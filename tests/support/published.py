"""Figures printed in the papers, each with its citation under "source"."""

import json
from pathlib import Path

FOLDER = Path(__file__).parent.parent / "fixtures/published"
PUBLISHED = json.loads((FOLDER / "published.json").read_text(encoding="utf-8"))
