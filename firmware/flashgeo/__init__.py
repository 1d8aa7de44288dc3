"""Exact planar geometry in constant RAM, over data that stays in flash.

Nothing is imported here, so that a board pays only for the modules that it uses.
"""

__version__ = "0.1.0"
