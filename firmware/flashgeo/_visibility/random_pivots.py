"""The method `random-split`: Theorem 2 of Barba, Korman, Langerman and Silveira.

The pivot is any reflex vertex in the cone, each as likely as the next.
"""

from .._runtime.compiler import TYPE_CHECKING, const
from .._store.layout import X, Y, point_at

if TYPE_CHECKING:
    from .chain import Chain

# Lehmer's generator. Schrage's way of taking the product keeps every term a small int.
_MODULUS = const(1073741789)
_FACTOR = const(29002)
_QUOTIENT = const(_MODULUS // _FACTOR)
_REMAINDER = const(_MODULUS % _FACTOR)


class RandomPivots:
    """The seed is fixed, so that a run's time can be reproduced. The result never depends on it."""

    def __init__(self) -> None:
        self.x = self.y = 0
        self._seed = _MODULUS // 3

    def choose(self, chain: "Chain") -> bool:
        """Count and choose in one pass: each batch takes over with its share of the count."""
        if chain.first == chain.last:
            return False
        total = 0
        chain.start(chain.first + 1, chain.last)
        while True:
            found = chain.more_reflex()
            if not found:
                return total > 0
            total += found
            seed = self._seed
            seed = (_FACTOR * (seed % _QUOTIENT) - _REMAINDER * (seed // _QUOTIENT)) % _MODULUS
            self._seed = seed
            pick = seed % total
            if pick < found:
                self.x, self.y = chain.batch[point_at(X, pick)], chain.batch[point_at(Y, pick)]
