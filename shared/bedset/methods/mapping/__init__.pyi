from .on_points import kriged_map, trend_map

__all__ = ["kriged_map", "trend_map"]
