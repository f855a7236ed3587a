"""Whole numbers that depend on a key and on nothing else: not the machine, nor any library's version."""

import hashlib
from collections.abc import Iterable, Sequence
from itertools import count
from typing import TypeVar

T = TypeVar("T")


class Dice:
    """Handed-out seeds rest on every line of this class. It must never change.

    >>> dice = Dice("example")
    >>> dice.between(1, 6) == Dice("example").between(1, 6)
    True
    """

    def __init__(self, key: str) -> None:
        self._key = key
        self._throws = count()

    def between(self, low: int, high: int) -> int:
        """Both ends are included."""
        digest = hashlib.sha256(f"{self._key}/{next(self._throws)}".encode()).digest()
        return low + int.from_bytes(digest[:8], "big") % (high - low + 1)

    def pick(self, items: Sequence[T]) -> T:
        return items[self.between(0, len(items) - 1)]

    def several(self, items: Iterable[T], how_many: int) -> list[T]:
        """No item is drawn twice."""
        left = list(items)
        return [left.pop(self.between(0, len(left) - 1)) for _ in range(how_many)]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        return self.several(items, len(items))
