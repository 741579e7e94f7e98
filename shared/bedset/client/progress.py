"""Progress bars, on standard error."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

Advance = Callable[[float, float], None]
# Whether to show bars; or what to tell instead, which is given each title.
Shown = bool | Callable[[str], Advance]


@contextmanager
def progress_bar(title: str, shown: Shown) -> Iterator[Advance]:
    """Yields a function to call with the amount done and the whole."""
    if callable(shown):
        yield shown(title)
        return
    if not shown:
        yield lambda done, total: None
        return
    from rich import progress
    from rich.console import Console

    columns = (
        progress.TextColumn("{task.description:<30}", markup=False),
        progress.BarColumn(bar_width=28),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(*columns, console=Console(stderr=True)) as bars:
        bar = bars.add_task(title, total=None)
        try:
            # A pass may follow the one in hand, so the bar is never full before the end.
            yield lambda done, total: bars.update(bar, completed=done, total=total * 1.001 or None)
        except BaseException:
            bars.remove_task(bar)
            raise
        bars.update(bar, completed=1, total=1)
