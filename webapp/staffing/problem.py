"""From a plant's rows to a staffing problem."""

from planning.result import Message, message
from planning.staffing.problem import Costs, Month, Problem
from webapp.plants.columns import Row, amount, limit, optional
from webapp.tables.snapshot import Snapshot


def costs_of(settings: Row) -> Costs:
    return Costs(
        wage=amount(settings["staffing_wage"]),
        overtime_wage=amount(settings["staffing_overtime_wage"]),
        holding=amount(settings["staffing_holding_cost"]),
        shortage=amount(settings["staffing_shortage_cost"]),
        hiring=amount(settings["staffing_hiring_cost"]),
        layoff=amount(settings["staffing_layoff_cost"]),
    )


def notes_on(costs: Costs) -> list[Message]:
    """Costs that are left out can make a strange plan the cheapest."""
    if costs == Costs():
        return [message("No costs of staffing are set under Settings, so people follow the work.")]
    doubts = {
        "The overtime wage is below the wage, so overtime takes the place of people.": (
            costs.overtime_wage < costs.wage
        ),
        "Hiring and laying off cost nothing, so people follow the work from month to month.": (
            not costs.hiring and not costs.layoff
        ),
        "Being short costs nothing, so work may be put off.": not costs.shortage,
    }
    return [message(text) for text, applies in doubts.items() if applies]


def months_of(snapshot: Snapshot) -> list[Row]:
    return sorted(snapshot.tables["staffing_months"], key=lambda row: row["month"])


def staffing_problem(snapshot: Snapshot) -> Problem:
    settings, people = snapshot.settings, snapshot.settings["staffing_people"]
    stock, backlog = settings["staffing_stock_hours"], settings["staffing_backlog_hours"]
    months = (
        Month(
            name=row["name"] or str(row["month"]),
            demand=float(row["demand_hours"]),
            most_people=limit(row["max_people"]),
            most_overtime=limit(row["max_overtime_hours"]),
            most_material=limit(row["max_material_hours"]),
        )
        for row in months_of(snapshot)
    )
    return Problem(
        months=tuple(months),
        costs=costs_of(settings),
        labour_per_hour=float(settings["staffing_labour_per_hour"]),
        hours_per_person=float(settings["staffing_person_hours"]),
        opening_people=optional(people),
        opening_stock=amount(stock) - amount(backlog),
        must_clear=settings["staffing_end"] == "clear",
    )
