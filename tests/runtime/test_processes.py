"""A long job hands its wells to other processes, and nothing else about it changes."""

import numpy as np
import psutil
import pytest

from bedset.core.errors import CorruptData
from bedset_services import embedded
from bedset_services.runtime.tasks import executors, processes
from tests.support.wells import put_plain_wells


@pytest.fixture(autouse=True)
def every_job_is_long(monkeypatch):
    monkeypatch.setenv("BEDSET_WORKERS", "2")
    monkeypatch.setenv("BEDSET_PROCESSES", "1")
    monkeypatch.setattr(executors, "_WORTH_TASKS", 0)
    monkeypatch.setattr(executors, "_WORTH_S", -1)


def started():
    return [one for one in psutil.Process().children() if processes.__name__ in one.cmdline()]


def steps_of(field):
    return [np.diff(well.log.md_m).round(6).max() for well in field.read_wells()]


def test_a_process_does_the_work_and_its_death_loses_none(troll, tmp_path):
    put_plain_wells(troll, "ABCD")
    with embedded(tmp_path / "store", progress=False) as client:
        field = client.field("troll")
        field.conditioning.condition("A", resample=2)
        [process] = started()
        assert steps_of(field)[0] == 2
        [key] = troll.resolve("fields/troll/wells/b/logs/run").objects.values()
        troll.store.backend.put(key, b"scratched")
        with pytest.raises(CorruptData, match="does not match its checksum"):
            field.conditioning.condition("B", resample=2)
        assert started() == [process]
        put_plain_wells(troll, "ABCD")
        process.kill()
        receipt = field.conditioning.condition(resample=4).receipt
        assert len(receipt.resources) == 4 and steps_of(field) == [4] * 4
    assert not started()
