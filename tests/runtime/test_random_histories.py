"""Whatever is done to a field, each result equals that of a new store, or is marked stale."""

import random
import warnings
from contextlib import suppress

import pytest

from bedset.core.errors import InsufficientData, NotFound
from tests.support.living_field import NAMES, usual_tops, write_log, write_tops

STEPS = 22
MAP = {"property": "net_pay_m", "zone": "Oil", "name": "pay"}
DRAWS = {"realisations": 20}


class History:
    """Does things to a field, and keeps what a new store needs to reach the same state."""

    def __init__(self, field, folder, chance):
        self.field, self.folder, self.chance = field, folder, chance
        self.versions = dict.fromkeys(NAMES, 0)
        self.tops = {name: usual_tops(name) for name in NAMES}
        self.rw, self.steps = {}, {}
        self.load(field)

    def load(self, field):
        logs = [write_log(self.folder, name, version) for name, version in self.versions.items()]
        field.ingest.upload(*logs, write_tops(self.folder, self.tops))

    def one(self):
        return self.chance.choice(sorted(self.versions))

    def some(self):
        return self.chance.sample(sorted(self.versions), self.chance.randint(1, len(self.versions)))

    def upload_log(self):
        name = self.chance.choice(NAMES)
        self.versions[name] = self.chance.randrange(3)
        self.field.ingest.upload(write_log(self.folder, name, self.versions[name]))

    def upload_tops(self):
        name = self.one()
        self.tops[name] = {"Oil": self.chance.choice([1002.0, 1006.0])}
        self.field.ingest.upload(write_tops(self.folder, {name: self.tops[name]}))

    def move_top(self):
        name, md_m = self.one(), self.chance.choice([1040.0, 1044.0, 1048.0])
        self.tops.setdefault(name, {})["Water"] = md_m
        self.field.ingest.edit_tops(name, {"Water": md_m})

    def delete_well(self):
        if len(self.versions) > 4:
            name = self.one()
            self.field.delete(f"wells/{name.lower()}")
            del self.versions[name]
            self.tops.pop(name, None)

    def delete_result(self):
        part = self.chance.choice(["logs/conditioned", "logs/facies", "correlated-tops"])
        self.field.delete(f"wells/{self.one().lower()}/{part}")

    def condition(self):
        steps = self.chance.choice([{"despike": True}, {"resample": 0.4}])
        self.steps |= dict.fromkeys(
            succeeded(self.field.conditioning.condition(self.some(), **steps)), steps
        )

    def correlate(self):
        self.field.mapping.correlate()

    def classify(self):
        if self.chance.random() < 0.3 or not self.field.resources("models"):
            self.field.facies.train("LITH", method="gaussian")
        self.field.facies.classify(self.some())

    def evaluate(self):
        rw = self.chance.choice([0.04, 0.08, None])
        done = self.field.petrophysics.evaluate({"rw": rw}, wells=self.some(), uncertainty=DRAWS)
        self.rw |= dict.fromkeys(succeeded(done), rw)

    def make_map(self):
        if len(self.having("logs/petrophysics")) > 2:
            self.field.mapping.make_maps(MAP)

    def having(self, part):
        names = {one.name for one in self.field.resources()}
        return [w for w in self.versions if f"{self.field.name}/wells/{w.lower()}/{part}" in names]

    def from_nothing(self, anew, wanted):
        """The present files, and then each result that the field has, once and in order.

        It stops once it has made all that is ``wanted``, since nothing rests on a later result.
        """
        stages = (self.load, self.condition_anew, self.correlate_anew, self.classify_anew)
        for stage in (*stages, self.evaluate_anew, self.map_anew):
            stage(anew)
            if wanted <= {one.name.split("/", 2)[-1] for one in anew.resources()}:
                return

    def condition_anew(self, anew):
        for steps, wells in alike(self.having("logs/conditioned"), self.steps):
            anew.conditioning.condition(wells, **steps)

    def correlate_anew(self, anew):
        if carried := self.having("correlated-tops"):
            anew.mapping.correlate()
            for well in self.versions.keys() - carried:
                anew.delete(f"wells/{well.lower()}/correlated-tops")

    def classify_anew(self, anew):
        for model in self.field.resources("models"):
            inputs = self.field.resource(model.name).lineage.inputs
            learnt = {name.split("/")[3].upper() for name in inputs} & self.versions.keys()
            anew.facies.train("LITH", method="gaussian", wells=learnt)
        if classified := self.having("logs/facies"):
            anew.facies.classify(classified)

    def evaluate_anew(self, anew):
        for rw, wells in alike(self.having("logs/petrophysics"), self.rw):
            anew.petrophysics.evaluate({"rw": rw}, wells=wells, uncertainty=DRAWS)

    def map_anew(self, anew):
        if self.field.resources("maps"):
            with suppress(InsufficientData):
                anew.mapping.make_maps(MAP)


def alike(wells, choices):
    """Each choice that was made, with the wells for which it was."""
    for choice in {str(choices[well]): choices[well] for well in wells}.values():
        yield choice, [well for well in wells if choices[well] == choice]


def succeeded(response):
    return [one.label for one in response.receipt.outcomes if not one.HasField("error")]


def fresh_results(field):
    """The hashes of each fresh result's data. A well's tables hold no name of the field."""
    return {
        one.name.split("/", 2)[2]: sorted(key.rpartition("/")[2] for key in one.objects.values())
        for one in field.resources()
        if one.freshness and not one.cause
        if one.kind in ("log", "grid") or one.name.endswith("correlated-tops")
    }


@pytest.mark.parametrize("seed", range(3))
def test_every_result_equals_that_of_a_new_store_or_is_marked_stale(client, field, tmp_path, seed):
    chance = random.Random(seed)
    history = History(field, tmp_path, chance)
    edits = ["upload_log", "upload_log", "upload_tops", "move_top", "delete_well", "delete_result"]
    work = ["condition", "correlate", "classify", "evaluate", "evaluate", "make_map"]
    compared = set()
    for step, action in enumerate([*work, *chance.choices(edits + work, k=STEPS - len(work))]):
        with warnings.catch_warnings(action="ignore"), suppress(InsufficientData, NotFound):
            getattr(history, action)()
        ours, anew = fresh_results(field), client.field(f"{field.name}-{step}")
        history.from_nothing(anew, ours.keys())
        theirs = fresh_results(anew)
        assert ours == {name: theirs.get(name) for name in ours}, (step, action)
        compared |= {name.rpartition("/")[2] for name in ours if step >= len(work)}
    assert compared >= {"conditioned", "facies", "petrophysics"}
