from .on_wells import correlate_tops

__all__ = ["correlate_tops"]
