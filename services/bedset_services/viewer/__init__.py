"""The viewer: one more client of the services, with a browser at its other end.

``bridge`` gives every call as JSON, ``studies`` and ``saving`` open and change a study, ``guard``
decides who gets in, and ``page`` is what the browser runs.
"""
