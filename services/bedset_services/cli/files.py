"""The commands that move files in and out."""

import typer

app = typer.Typer()
