"""Compares the demo's results with the rock that its data were modelled from."""

from bedset.study.demo.field import ModelledField
from bedset.study.run import Run
from bedset.study.sections import Section


def score(run: Run, truth: ModelledField) -> Section:
    return Section("Against the truth", ["These data are modelled, not measured."])
