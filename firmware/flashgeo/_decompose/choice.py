"""Where a sweep in sorted batches takes over from the scans: it must repay its import."""

from .._runtime.compiler import const

FEW_POINTS = const(64)
FEW_RINGS = const(32)
