"""The assumptions of an estimate: their allowed ranges, and their layout as many scenarios."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from sysqaly.errors import InputError
from sysqaly.inputs import ByAgeSex, FloatArray
from sysqaly.inputs.grid import SHAPE, as_floats, require
from sysqaly.inputs.ranges import NOT_NEGATIVE, RATE, SHARE, check_range

Assumption: TypeAlias = ArrayLike | ByAgeSex

RANGES = {
    "pL": SHARE,
    "pH": SHARE,
    "hrqol_gap": (-1.0, 1.0),
    "hrqol": SHARE,
    "discount_rate": RATE,
    "expenditure": NOT_NEGATIVE,
}


def check_gap(gap: FloatArray, hrqol: FloatArray) -> None:
    """The gap may be negative, but may not take a norm below 0. Both are by sex and age."""
    if gap.size and gap.max() > hrqol.min():
        gap, hrqol = np.broadcast_arrays(gap, hrqol)
        rule = "that is more than the norm there, so HRQoL at baseline would be below 0"
        require(gap <= hrqol, gap, "hrqol_gap", rule)


@dataclass(frozen=True)
class Scenarios:
    """Assumptions broadcast together, with the scenarios in one line on the first axis.

    An array has length 1 if every scenario shares it, and two more axes if it is by sex and age.
    """

    shape: tuple[int, ...]
    arrays: dict[str, FloatArray]

    @classmethod
    def of(cls, given: Mapping[str, Assumption]) -> Self:
        arrays, cells = {}, {}
        for name, value in given.items():
            if isinstance(value, Mapping):
                raise InputError(f"To give {name} by age and sex, pass it to ByAgeSex.of first.")
            by_cell = isinstance(value, ByAgeSex)
            arrays[name] = value.values if isinstance(value, ByAgeSex) else as_floats(value, name)
            cells[name] = SHAPE if by_cell else ()
        shapes = {name: a.shape[: a.ndim - len(cells[name])] for name, a in arrays.items()}
        try:
            shape = np.broadcast_shapes(*shapes.values())
        except ValueError:
            sizes = ", ".join(f"{name} has shape {s}" for name, s in shapes.items() if s)
            raise InputError(f"The scenarios do not line up: {sizes}.") from None
        for name, array in arrays.items():
            if math.prod(shapes[name]) != 1:
                array = np.broadcast_to(array, shape + cells[name])
            arrays[name] = array.reshape(-1, *cells[name])
        return cls(shape, arrays)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def by_cell(self, name: str) -> bool:
        return self.arrays[name].ndim > 1

    def shared(self, name: str) -> bool:
        return len(self.arrays[name]) == 1

    def chunks(self, size: int) -> Iterator[tuple[slice, dict[str, FloatArray]]]:
        """Checked pieces, small enough to stay in the processor's cache."""
        for start in range(0, self.size, size):
            rows = slice(start, start + size)
            chunk = {k: a if len(a) == 1 else a[rows] for k, a in self.arrays.items()}
            for name, values in chunk.items():
                if start == 0 or not self.shared(name):
                    check_range(name, values, RANGES[name])
            yield rows, chunk
