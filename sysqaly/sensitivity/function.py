"""What this package asks of a model, and how long work reports its progress."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Arrays: TypeAlias = Mapping[str, NDArray[Any]]
"""Named arrays, with a scenario at each place on the first axis."""

Function: TypeAlias = Callable[[Arrays], Arrays]
"""From parameters to outputs. A parameter that is left out keeps its stated value."""

Track: TypeAlias = Callable[[Sequence[Any], str], Iterable[Any]]
"""Wraps the steps of a named job, as a progress bar does."""


def untracked(steps: Sequence[Any], name: str) -> Iterable[Any]:
    return steps


def joined(parts: Iterable[Arrays]) -> dict[str, NDArray[Any]]:
    chunks = list(parts)
    return {name: np.concatenate([chunk[name] for chunk in chunks]) for name in chunks[0]}
