"""Names for the kinds of array that planners pass around."""

import numpy as np
import numpy.typing as npt

Floats = npt.NDArray[np.float64]
Indices = npt.NDArray[np.int64]
Numbers = npt.NDArray[np.int32]  # as compiled searches keep them
Flags = npt.NDArray[np.bool_]
