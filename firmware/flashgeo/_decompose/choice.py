"""Where a sweep in sorted batches takes over from the scans."""

from .._runtime.compiler import const

FEW_POINTS = const(64)
FEW_RINGS = const(16)
