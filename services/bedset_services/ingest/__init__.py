"""Files in (``uploads``) and out (``exports``), and the ``catalog`` of what is stored."""
