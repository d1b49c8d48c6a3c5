"""What is measured, and at which time limits."""

from pathlib import Path

from benchmark.command import Figures, Suite, solve
from benchmark.dyeing import flow_shop
from benchmark.dyeing.synthetic import synthetic_week
from benchmark.optima import against_optima


def weeks(_instances: Path | None) -> Figures:
    for seed, lots, machines in ((0, 500, 60), (1, 500, 60), (0, 5000, 600)):
        measured = solve("dye", synthetic_week(seed, lots, machines), 30)
        figures = measured.result["figures"]
        yield {
            "Plant": f"{lots:,} lots, {machines} machines, seed {seed}",
            "Cost": f"{measured.objective:,.0f}",
            "Johnson's rule": f"{figures['johnson_cost']:,.0f}",
            "By due time": f"{figures['due_date_cost']:,.0f}",
            **measured.effort,
        }


SUITES: dict[str, Suite] = {
    "dye-weeks": weeks,
    "flow-shop": against_optima(
        "dye", flow_shop.flow_shops, flow_shop.as_plant, flow_shop.solve_with_pyjobshop, 10
    ),
}
