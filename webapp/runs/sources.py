"""A plan of a published example, beside the result that its source reports."""

from webapp.runs.models import Run
from webapp.runs.report import Report
from webapp.tables.departments import SourceResult, all_examples
from webapp.tables.models import Change


def reached(result: SourceResult, report: Report) -> float:
    return float(report.figures[result.figure] if result.figure else report.objective or 0)


def beside_source(run: Run) -> dict[str, object] | None:
    """None once the plan answers another question than the source did."""
    department, example = all_examples().get(run.plant.example, (None, None))
    if not (department and example and example.result) or run.origin:
        return None
    result, formats = example.result, run.snapshot.formats
    if run.planner.department != department.name or result.options.items() - run.options.items():
        return None
    opening = run.plant.change_sets.order_by("pk").first()
    if not Change.objects.filter(pk=run.last_change_id, change_set=opening).exists():
        return None
    return {
        "label": result.label,
        "theirs": formats.number(result.theirs, 0),
        "ours": formats.number(reached(result, run.report), 0),
    }
