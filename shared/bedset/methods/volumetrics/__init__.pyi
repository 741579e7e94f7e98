from .on_grids import bulk_volume, spill_depth

__all__ = ["bulk_volume", "spill_depth"]
