"""The chain from logs to pay: ``shale``, then ``rock``, then ``saturation``, then ``pay``."""
