"""The kinds of array that planners pass around, and what they share in filling them."""

from typing import Any

import numpy as np
import numpy.typing as npt

Floats = npt.NDArray[np.float64]
Indices = npt.NDArray[np.int64]
Numbers = npt.NDArray[np.int32]  # as compiled searches keep them
Flags = npt.NDArray[np.bool_]

NONE = -1  # in place of an index, where compiled code cannot store None


def point_to_own(owners: npt.NDArray[Any], owner_of_entry: Indices | Numbers) -> None:
    """Sets each owner's `first` and `past` to its slice of the entries, once sorted by owner."""
    counts = np.bincount(owner_of_entry, minlength=len(owners))
    owners["past"] = np.cumsum(counts)
    owners["first"] = owners["past"] - counts
