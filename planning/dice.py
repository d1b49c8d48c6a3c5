"""Random numbers for compiled code. Each search owns its state, so threads repeat exactly."""

import numpy as np
import numpy.typing as npt

from planning.jit import inlined

Dice = npt.NDArray[np.uint64]


def new_dice(seed: int, stream: int = 0) -> Dice:
    return np.random.SeedSequence([seed, stream]).generate_state(1, np.uint64).astype(np.uint64)


@inlined
def uniform(dice: Dice) -> float:
    """A number from 0 up to but not including 1, by the SplitMix64 method."""
    dice[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = dice[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@inlined
def below(dice: Dice, count: int) -> int:
    return int(uniform(dice) * count)


@inlined
def chance(dice: Dice, probability: float) -> bool:
    return uniform(dice) < probability
