"""The transmission losses, as a quadratic in the units' powers."""

from typing import NamedTuple

from sthts.errors import suggest
from sthts.record import Positive, Record


class LossTerm(NamedTuple):
    """The coefficient times the powers of none, one or two units."""

    coefficient: float
    units: tuple[str, ...]


class Losses(Record):
    """MW lost: scale * P'bP + b0'P + b00, where P lists the units that `order` names."""

    b: list[list[float]]
    scale: Positive = 1.0
    b0: list[float] = []
    b00: float = 0.0
    order: list[str] | None = None

    def check(self, order: list[str], units: list[str], needed: list[str]) -> None:
        """`order` must name `needed`, and may name others of `units`, each with its row."""
        for name in order:
            if name not in units:
                hint = suggest(name, units)
                raise ValueError(f"losses.order names '{name}', which is no unit. {hint}")
            if order.count(name) > 1:
                raise ValueError(f"losses.order names {name} twice. Name each unit once.")
        for name in needed:
            if name not in order:
                raise ValueError(f"losses.order lacks {name}. Give it a row, if only of zeros.")
        size = len(order)
        square = len(self.b) == size and all(len(row) == size for row in self.b)
        if not square or len(self.b0) not in (0, size):
            names = ", ".join(order)
            raise ValueError(f"losses needs a row and a column for each of {names}.")

    def terms(self, order: list[str]) -> list[LossTerm]:
        """The terms, other than zero, whose sum is the losses."""
        terms = [LossTerm(self.b00, ())]
        for unit, coefficient in zip(order, self.b0):
            terms.append(LossTerm(coefficient, (unit,)))
        for first, row in zip(order, self.b):
            for second, coefficient in zip(order, row):
                terms.append(LossTerm(self.scale * coefficient, (first, second)))
        return [term for term in terms if term.coefficient]
