"""A folder a stage: ``stage`` drives its service, ``report`` says what came of it, ``pictures``
chooses what to show and ``figures`` draws it.
"""
