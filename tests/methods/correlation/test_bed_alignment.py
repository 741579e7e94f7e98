from dataclasses import replace

import numpy as np
import pytest

from bedset.core.wells import Well, WellHeader
from bedset.methods.correlation.bed_alignment import Costs, align
from bedset.methods.correlation.beds import Bed, bed_column
from tests.support.published import PUBLISHED
from tests.support.wells import make_log

COSTS = Costs(pinch_out_cost=0.75, distances={("a", "b"): 0.25})


def every_alignment(first, second, i=0, j=0):
    """Each as a tuple of groups of beds' numbers, straight from the definition."""
    if (i, j) == (len(first), len(second)):
        yield ()
    for k in range(i, len(first) + 1):
        for m in range(j, len(second) + 1):
            if is_allowed(first[i:k], second[j:m]):
                group = (tuple(range(i, k)), tuple(range(j, m)))
                yield from ((group, *rest) for rest in every_alignment(first, second, k, m))


def is_allowed(left, right):
    few, many = sorted((left, right), key=len)
    if len(many) == 1:
        return True
    return len(few) == 1 and sum(bed.thickness_m for bed in many) <= 1.5 * few[0].thickness_m


def cost_of(left, right):
    if not left or not right:
        return 0.75

    def apart(one, other):
        return 0 if one == other else 0.25 if {one, other} == {"a", "b"} else 1

    a, b = (sum(bed.thickness_m for bed in beds) for beds in (left, right))
    pairs = [(one, other) for one in left for other in right]
    facies = sum(apart(p.facies, q.facies) + apart(p.secondary, q.secondary) / 2 for p, q in pairs)
    return facies + abs(a - b) / (a + b)


@pytest.mark.parametrize("seed", range(60))
def test_small_columns_give_what_brute_force_gives(seed):
    random = np.random.default_rng(seed)
    first, second = (
        [Bed(*random.choice(["a", "b", "c"], 2), random.choice([1, 1, 2, 4])) for _ in range(count)]
        for count in random.integers(1, 6, 2)
    )
    totals = {
        groups: sum(cost_of([first[i] for i in a], [second[j] for j in b]) for a, b in groups)
        for groups in every_alignment(first, second)
    }
    least = min(totals.values())
    best = {frozenset(groups) for groups, total in totals.items() if total < least + 1e-9}
    found = align(first, second, COSTS, limit=1000)
    assert found.cost == pytest.approx(least)
    assert len(found.best) == len(best)
    assert {frozenset((tuple(m.first), tuple(m.second)) for m in own) for own in found.best} == best


@pytest.mark.parametrize("pair", PUBLISHED["bed_columns"]["pairs"])
def test_the_published_pairs_match_their_basal_beds(pair):
    first, second = ([Bed(*bed) for bed in PUBLISHED["bed_columns"][well]] for well in pair)
    for matches in align(first, second).best:
        assert [bed for match in matches for bed in match.first] == list(range(len(first)))
        assert [bed for match in matches for bed in match.second] == list(range(len(second)))
        assert (matches[-1].first[-1], matches[-1].second[-1]) == (len(first) - 1, len(second) - 1)


def test_the_limit_says_when_it_leaves_alignments_out():
    bed, single = Bed("a", "a", 1), Costs(thickness_ratio=0)
    assert len(align([bed] * 4, [bed] * 2, single).best) == 6
    limited = align([bed] * 4, [bed] * 2, single, limit=5)
    assert (len(limited.best), limited.more) == (5, True)


def test_a_column_joins_thin_beds_and_marks_shaly_ones():
    codes = [1] * 4 + [2] + [1] * 3 + [3] * 4
    log = make_log(np.arange(12) / 2, FACIES=codes, VSH=[0.1] * 8 + [0.25] * 4)
    log = log.with_curves(replace(log.curve("FACIES"), names={1: "sand", 2: "coal", 3: "silt"}))
    assert bed_column(Well(WellHeader(), log), least_bed_m=1) == [
        Bed("sand", "sand", 4, -0.25, 3.75),
        Bed("silt", "non-reservoir", 2, 3.75, 5.75),
    ]
