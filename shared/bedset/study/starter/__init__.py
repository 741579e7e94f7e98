"""Looks at a folder of files, and drafts a commented study file for them."""

from bedset.study.starter.drafting import starter_study as starter_study
