from .on_arrays import archie_saturation, density_porosity, gamma_ray_index
from .on_wells import Interpretation, evaluate_wells

__all__ = [
    "Interpretation",
    "archie_saturation",
    "density_porosity",
    "evaluate_wells",
    "gamma_ray_index",
]
