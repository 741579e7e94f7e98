"""Learning a curve from the other logs: a missing measurement, or an earlier interpretation.

``features`` and ``target`` say what is read and what is learned, ``learners`` are the rival forms,
``training`` chooses among them on wells left out, and ``predictor`` is what is kept.
"""
