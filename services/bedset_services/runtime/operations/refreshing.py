"""Makes again the stale results that an operation is about to read.

Each is made by the call that made it before, served here on the present revisions and cut short
once it has written what is wanted. No server is called: every one has the code of all six.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import replace
from typing import Any

from google.protobuf.message import Message

from bedset.core.errors import BedsetError, InsufficientData
from bedset.core.notes import Severity
from bedset.core.wording import counted
from bedset.store.manifests import Manifest
from bedset_services.runtime.calls.current import Call, serving
from bedset_services.runtime.host import metrics
from bedset_services.runtime.operations.jobs import STOP_EVERYTHING, Job, Work
from bedset_services.runtime.operations.stale_inputs import Finished, Outdated
from bedset_services.runtime.tasks.basis import get_shared, readings_of, unpacked
from bedset_services.runtime.wells.parts import split_name, title_of
from bedset_services.runtime.wells.selection import View


class Refresher:
    """Runs one operation. ``work_of`` serves a call as far as the work that it would start."""

    def __init__(self, work_of: Callable[[Call], Work]) -> None:
        self._work_of = work_of

    def run(self, job: Job, work: Work) -> Message:
        """The work's response. It starts again after each refresh; its done tasks are cached."""
        while True:
            try:
                job.check_selection()
                return work(job)
            except Outdated as outdated:
                view = self._refreshed(job, outdated.manifests)
            job.restart(replace(job.call, view=view))
            work = self._work_of(job.call)

    def _refreshed(self, job: Job, stale: Sequence[Manifest]) -> View:
        assert job.call.view is not None
        view = job.call.view
        groups: defaultdict[tuple[str, str], list[Manifest]] = defaultdict(list)
        for manifest in stale:
            groups[manifest.lineage.basis.get("call", ""), manifest.lineage.task].append(manifest)
        for group in groups.values():
            # Refreshing one group may have refreshed another on the way.
            if wanted := [one for one in group if one.name not in job.tried]:
                job.tried.update(dict.fromkeys((one.name for one in wanted), ""))
                view = view.updated(self._remade(job, view, wanted))
        return view.updated(())

    def _remade(self, job: Job, view: View, stale: Sequence[Manifest]) -> list[Manifest]:
        inner = job.inner(stale)
        try:
            inner.restart(_call_that_made(stale[0], job.call, view.updated(())))
            with serving(inner.call):
                self.run(inner, self._work_of(inner.call))
        except Finished:
            pass
        except STOP_EVERYTHING:
            raise
        except BedsetError as error:
            metrics.count_fault(error.status)
            job.tried.update(dict.fromkeys((one.name for one in stale), str(error)))
        job.adopt(inner)
        for one in stale:
            if failure := inner.failure_of(split_name(one.name)[0]):
                job.tried[one.name] = failure
        if made := [one for one in stale if one.name in inner.outputs]:
            well = split_name(made[0].name)[0]
            whose = f" of {counted(len(made), 'well')}" * bool(well)
            job.note(
                f"Made again, being stale: the {title_of(made[0].name)}{whose}.", Severity.INFO
            )
        return list(inner.outputs.values())


def _call_that_made(manifest: Manifest, asker: Call, view: View) -> Call:
    basis = manifest.lineage.basis
    if "call" not in basis:
        raise InsufficientData("The release that made it kept no record of the call.")
    method, *message = get_shared(view.catalog, basis["call"])
    request: Any = deepcopy(unpacked(*message))
    selection = request.selection
    if manifest.kind == "model" and (learnt := readings_of(basis)):
        # A well that came later may be meant to test the model, so it must not come to train it.
        selection.wells[:] = [reading.well for reading in learnt]
    named = list(selection.wells)
    selection.wells[:] = filter(view.has_well, named)
    selection.exclude_wells[:] = list(filter(view.has_well, selection.exclude_wells))
    if named and not selection.wells:
        raise InsufficientData("Its wells have been deleted.")
    return replace(asker, method=method, request=request, view=view)
