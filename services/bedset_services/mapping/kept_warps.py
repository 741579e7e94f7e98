"""Warps only the pairs of wells that no earlier correlation has: the others are in the cache."""

from dataclasses import replace
from itertools import groupby

import numpy as np

from bedset.methods.correlation.carrying import Warps
from bedset.methods.correlation.network import Batch, warp_batch
from bedset.methods.correlation.warping import Warp
from bedset.store.cache import look_up_arrays, remember_arrays
from bedset.store.catalog import Catalog
from bedset.store.manifests import fingerprint
from bedset_services.runtime.tasks.task import running_code


def warped(catalog: Catalog, batch: Batch) -> Warps:
    """The cache has an entry a well, with all the pairs in which it comes first."""
    likeness = {pair: batch.likeness(*pair) for pair in batch.pairs}
    by_well = {well: list(own) for well, own in groupby(batch.pairs, key=lambda pair: pair[0])}
    keys = {well: fingerprint([batch.digests[well].hex(), running_code()]) for well in by_well}
    known = {name: warp for key in keys.values() for name, warp in _recalled(catalog, key).items()}
    new = warp_batch(replace(batch, pairs=[p for p in batch.pairs if likeness[p] not in known]))
    known |= {likeness[pair]: warp for pair, warp in new.items()}
    for well in {first for first, _ in new}:
        _keep(
            catalog, keys[well], {likeness[pair]: known[likeness[pair]] for pair in by_well[well]}
        )
    return {pair: known[likeness[pair]] for pair in batch.pairs}


def _recalled(catalog: Catalog, key: str) -> dict[bytes, Warp]:
    if not (arrays := look_up_arrays(catalog, key)):
        return {}
    maps = np.split(arrays["maps"], arrays["ends"][:-1])
    warps = map(Warp, maps[::2], maps[1::2], arrays["misfits"].tolist())
    return dict(zip((row.tobytes() for row in arrays["pairs"]), warps, strict=True))


def _keep(catalog: Catalog, key: str, warps: dict[bytes, Warp]) -> None:
    maps = [one for warp in warps.values() for one in (warp.forward, warp.backward)]
    arrays = {
        "pairs": np.array([np.frombuffer(name, np.uint8) for name in warps]),
        "maps": np.concatenate(maps),
        "ends": np.cumsum([len(one) for one in maps]),
        "misfits": np.array([warp.misfit for warp in warps.values()]),
    }
    remember_arrays(catalog, key, arrays)
