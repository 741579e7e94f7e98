from .estimator import FaciesClassifier
from .on_wells import FaciesModel, cluster_facies, train_facies

__all__ = ["FaciesClassifier", "FaciesModel", "cluster_facies", "train_facies"]
