"""What a job does about stale results that its tasks would read."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from bedset.core.errors import BedsetError, InsufficientData
from bedset.store.manifests import Manifest
from bedset_services.runtime.freshness.provenance import Provenance
from bedset_services.runtime.freshness.rule import is_from_later_stage
from bedset_services.runtime.operations.receipts import Account
from bedset_services.runtime.tasks.basis import Sources
from bedset_services.runtime.wells.parts import title_of


class Outdated(Exception):
    """Stops a job that is about to read stale results, so that they can be made again first."""

    def __init__(self, manifests: Sequence[Manifest]) -> None:
        self.manifests = manifests


class Finished(Exception):
    """Stops a job that has made the results that it was started to refresh."""


@dataclass(frozen=True)
class InputCheck:
    """``tried`` is the job's own."""

    provenance: Provenance
    account: Account
    tried: Mapping[str, str]

    def want_fresh(self, manifests: Iterable[Manifest], task: str) -> None:
        untried = {
            one.name: one
            for one in manifests
            if one.name not in self.tried
            and not is_from_later_stage(one, task)
            and self.provenance.staleness(one, self.account.outputs)
        }
        if untried:
            raise Outdated(list(untried.values()))

    def refusal(self, sources: Sources) -> BedsetError | None:
        """Of what could not be refreshed, refuse what misfits its well, and warn of the rest."""
        for manifest in sources.manifests():
            if stale := self.provenance.staleness(manifest, self.account.outputs):
                failure = self.tried.get(manifest.name)
                why = f" It could not be made again. {failure}" if failure else ""
                if stale.is_own and manifest.name in self.tried:
                    return InsufficientData(
                        f"{manifest.name} is stale, as {stale.cause}.{why} Make it again by its "
                        "own call, or delete it."
                    )
                title = title_of(manifest.name)
                message = f"A stale result was used: the {title}, since {stale.cause}.{why}"
                self.account.note(message)
        return None
