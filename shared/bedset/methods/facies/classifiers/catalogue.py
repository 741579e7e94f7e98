"""Every classifier, by the name that requests and stored models know it by."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from bedset.core.errors import InsufficientData, InvalidInput, suggestion
from bedset.methods.facies.classifiers.angular_network import AngularNetwork
from bedset.methods.facies.classifiers.associative_memory import AssociativeMemory
from bedset.methods.facies.classifiers.boosting import Boosting
from bedset.methods.facies.classifiers.cascade import Cascade
from bedset.methods.facies.classifiers.classifier import Classifier
from bedset.methods.facies.classifiers.gaussian import Gaussian
from bedset.methods.facies.classifiers.indicators import Drdn, Spectral
from bedset.methods.facies.classifiers.mixtures import Combined, Compositional
from bedset.methods.facies.classifiers.networks import ContextNetwork, Perceptron
from bedset.methods.facies.classifiers.prototypes import Hierarchical, KMeans, SelfOrganisingMap

# A method's members, whose probabilities are averaged. Most methods have one.
Blend = tuple[Classifier, ...]

_KINDS: tuple[type[Classifier], ...] = (
    Boosting,
    ContextNetwork,
    Gaussian,
    Cascade,
    Compositional,
    Combined,
    Spectral,
    AssociativeMemory,
    AngularNetwork,
    Drdn,
    KMeans,
    SelfOrganisingMap,
    Hierarchical,
    Perceptron,
)
CLASSIFIERS = {kind.name: kind for kind in _KINDS}

# What `auto` chooses among. The first is the safest, so another must beat it clearly.
AUTO: tuple[Blend, ...] = (
    (Boosting(), ContextNetwork()),
    (Boosting(), ContextNetwork(), Gaussian()),
    (Boosting(),),
    (ContextNetwork(),),
    (Gaussian(),),
)


def classifier(name: str, parameters: Mapping[str, Any]) -> Classifier:
    if name not in CLASSIFIERS:
        raise InsufficientData(f"The method '{name}' is from a later Bedset. Upgrade to use it.")
    return CLASSIFIERS[name](**parameters)


def candidates(method: str, parameters: Mapping[str, Any] | None = None) -> tuple[Blend, ...]:
    """What training chooses among, for a method as a user names it."""
    if method != "auto" and method not in CLASSIFIERS:
        hint = suggestion(method, ["auto", *CLASSIFIERS])
        raise InvalidInput(f"There is no method '{method}'. {hint}", "method")
    known = [] if method == "auto" else [field.name for field in fields(CLASSIFIERS[method])]  # type: ignore[arg-type]
    for key in set(parameters or ()).difference(known):
        raise InvalidInput(f"'{method}' has no parameter '{key}'. {suggestion(key, known)}", key)
    return AUTO if method == "auto" else ((classifier(method, parameters or {}),),)


def title(blend: Blend) -> str:
    return " + ".join(member.name for member in blend)
