"""Whole studies: a study file in, and a report, logs, tables, maps and volumes out."""

from bedset.study.launching import run_study
from bedset.study.study_file import StudyFile, read_study

__all__ = ["StudyFile", "read_study", "run_study"]
