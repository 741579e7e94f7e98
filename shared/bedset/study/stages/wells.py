"""The last stage: each well's results as a file, and its logs as a picture."""

from bedset.study.run import Run
from bedset.study.sections import Section


def run(run: Run) -> Section:
    return Section("Wells")
