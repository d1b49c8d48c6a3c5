"""A linear programme's constraints as equations between bounded variables."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from planning.arrays import Flags, Floats, Indices
from planning.linear import LinearProgramme

# Given Θ, a weight for each variable, it returns what solves A Θ Aᵀ y = r for y.
Factoriser = Callable[[Floats], Callable[[Floats], Floats]]


@dataclass(frozen=True)
class Equations:
    """A x = totals, by A's terms. Scale the variables and the rows to about 1."""

    rows: Indices
    variables: Indices
    factors: Floats
    totals: Floats
    lowest: Floats  # never infinite
    highest: Floats

    @classmethod
    def of(cls, programme: LinearProgramme) -> Self:
        """The programme's rows must be equations. Its costs are left out."""
        proto = programme.proto()
        terms = proto.linear_constraint_matrix
        return cls(
            np.array(terms.row_ids, np.int64),
            np.array(terms.column_ids, np.int64),
            np.array(terms.coefficients),
            np.array(proto.linear_constraints.lower_bounds),
            np.array(proto.variables.lower_bounds),
            np.array(proto.variables.upper_bounds),
        )

    def sums(self, values: Floats) -> Floats:
        """A x."""
        terms = self.factors * values[self.variables]
        return np.bincount(self.rows, terms, len(self.totals)).astype(np.float64)

    def worths(self, duals: Floats) -> Floats:
        """Aᵀ y."""
        terms = self.factors * duals[self.rows]
        return np.bincount(self.variables, terms, len(self.lowest)).astype(np.float64)

    def among(self, is_free: Flags, values: Floats) -> Self:
        """The equations of the free variables alone, with the others held as in a solution."""
        kept = is_free[self.variables]
        return replace(
            self,
            rows=self.rows[kept],
            variables=(np.cumsum(is_free) - 1)[self.variables[kept]],
            factors=self.factors[kept],
            # Taken from the solution itself, so that its rounding cannot make them clash.
            totals=self.sums(np.where(is_free, values, 0.0)),
            lowest=self.lowest[is_free],
            highest=self.highest[is_free],
        )

    def programme(self, costs: Floats) -> LinearProgramme:
        programme = LinearProgramme()
        programme.variables(costs, self.lowest, self.highest)
        programme.rows(self.totals, self.totals)
        programme.add_terms(self.rows, self.variables, self.factors)
        return programme
