"""The primal simplex method on a small dense tableau.

The search solves a hundred thousand LPs of a few dozen rows each second, and a library takes longer
than that to set one up. Every limit is zero or more, so doing nothing is a feasible start.
"""

from planning.arrays import NONE
from planning.jit import inlined, routine
from planning.knitting.search.mill import Mill

SMALLEST_PIVOT = 1e-9


@inlined
def clear(mill: Mill, rows: int, columns: int) -> None:
    """The last column holds the limits, and the last row the gains."""
    mill.trial[0].rows, mill.trial[0].columns = rows, columns
    tableau = mill.tableau
    for cell in range((rows + 1) * (columns + 1)):
        tableau[cell] = 0.0


@inlined
def put(mill: Mill, row: int, column: int, factor: float) -> None:
    mill.tableau[row * (mill.trial[0].columns + 1) + column] += factor


@routine
def maximise(mill: Mill) -> None:
    """Leaves each column's value in `solution`, and after them each row's shadow price."""
    rows, columns = mill.trial[0].rows, mill.trial[0].columns
    tableau, labels, width = mill.tableau, mill.labels, columns + 1
    for label in range(columns + rows):
        labels[label] = label
        mill.solution[label] = 0.0
    # Should it cycle, what it has so far is still feasible.
    for _ in range(10 * (rows + columns)):
        column, steepest = NONE, mill.terms[0].tolerance / 100
        for candidate in range(columns):
            if tableau[rows * width + candidate] > steepest:
                column, steepest = candidate, tableau[rows * width + candidate]
        row = NONE if column == NONE else _tightest_row(mill, column)
        if row == NONE:
            break
        _pivot(mill, row, column)
        labels[column], labels[columns + row] = labels[columns + row], labels[column]
    for row in range(rows):
        if labels[columns + row] < columns:
            mill.solution[labels[columns + row]] = max(0.0, tableau[row * width + columns])
    for column in range(columns):
        if labels[column] >= columns:
            mill.solution[labels[column]] = -tableau[rows * width + column]


@inlined
def _tightest_row(mill: Mill, column: int) -> int:
    tableau, width = mill.tableau, mill.trial[0].columns + 1
    tightest, step = NONE, 1e300
    for row in range(mill.trial[0].rows):
        factor = tableau[row * width + column]
        if factor > SMALLEST_PIVOT and tableau[row * width + width - 1] < step * factor:
            tightest, step = row, max(0.0, tableau[row * width + width - 1]) / factor
    return tightest


@inlined
def _pivot(mill: Mill, row: int, column: int) -> None:
    width = mill.trial[0].columns + 1
    leaving = mill.tableau[row * width : (row + 1) * width]
    scale = 1 / leaving[column]
    leaving[column] = 1.0
    for cell in range(width):
        leaving[cell] *= scale
    for other in range(mill.trial[0].rows + 1):
        factor = mill.tableau[other * width + column]
        if factor != 0 and other != row:
            changed = mill.tableau[other * width : (other + 1) * width]
            changed[column] = 0.0
            for cell in range(width):
                changed[cell] -= factor * leaving[cell]
