"""The contract that every back end keeps."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from bedset.core.errors import NotFound


def test_what_is_put_is_got_and_a_second_put_replaces_it(backend):
    assert backend.get("a/b") is None
    backend.put("a/b", b"first")
    backend.put("a/b", memoryview(b"second"))
    assert backend.get("a/b") == b"second"


def test_create_leaves_an_existing_object_alone(backend):
    assert backend.create("a/@1.json", b"first")
    assert not backend.create("a/@1.json", b"second")
    assert backend.get("a/@1.json") == b"first"


def test_one_of_eight_racing_creators_wins(backend):
    with ThreadPoolExecutor(8) as pool:
        won = list(pool.map(lambda n: backend.create("prize", b"%d" % n), range(8)))
    assert won.count(True) == 1
    assert backend.get("prize") == b"%d" % won.index(True)


def test_a_file_of_several_parts_streams_back(backend, tmp_path):
    data = bytes(range(256)) * 70_000
    (tmp_path / "big").write_bytes(data)
    backend.put_file("big", tmp_path / "big")
    pieces = list(backend.stream("big"))
    assert b"".join(pieces) == data
    assert max(map(len, pieces)) <= 1 << 20
    with pytest.raises(NotFound):
        list(backend.stream("absent"))


def test_listing_is_by_prefix_and_sorted(backend):
    for key in ("w/b/@2", "w/b/@1", "w/b/logs/@1", "w/a/@1", "x/@1"):
        backend.put(key, b"12")
    assert backend.keys("w/") == ["w/a/@1", "w/b/@1", "w/b/@2", "w/b/logs/@1"]
    assert backend.keys("w/b/@") == ["w/b/@1", "w/b/@2"]
    assert backend.folders("w/") == ["a", "b"]
    assert backend.keys("none/") == backend.folders("none/") == []
    [entry] = backend.entries("x/")
    assert (entry.key, entry.size) == ("x/@1", 2)
    assert entry.modified == pytest.approx(time.time(), abs=600)


def test_moving_and_deleting_forgive_an_absent_object(backend):
    backend.put("here/a", b"data")
    for _ in range(2):
        backend.move("here/a", "there/a")
    assert (backend.stat("here/a"), backend.get("there/a")) == (None, b"data")
    for _ in range(2):
        backend.delete("there/a")
    assert backend.keys("there/") == []
