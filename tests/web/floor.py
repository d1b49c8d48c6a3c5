"""What schedulers and operators do with a plan, through its pages."""

from datetime import UTC, datetime, timedelta

from tests.web.plants import grid_fields, text_of
from webapp.runs.executing import execute

START = datetime(2027, 3, 1, tzinfo=UTC)


def hours(text):
    return (datetime.fromisoformat(text) - START) / timedelta(hours=1)


def runs_of(run):
    rows = run.report.tables["runs"]
    return [(r["loom"], r["order"], r["metres"], hours(r["start"]), hours(r["end"])) for r in rows]


def edit(mill, version, **fields):
    return text_of(mill.post("draft", 1, version=version, **fields))


def publish(mill, run):
    page = mill.get("publish", run.number)
    return mill.post("publish", run.number, replaces=grid_fields(page)[0]["replaces"])


def report(mill, machine, action, planner="weave", **fields):
    url = f"{mill.url('tablet', planner)}?machine={machine}"
    shown = grid_fields(mill.client.get(url))[0]["report"]
    return text_of(
        mill.client.post(url, {"action": action, "report": shown, **fields}, follow=True)
    )


def last_run(mill):
    run = mill.plant.runs.latest("pk")
    execute(run.pk)
    run.refresh_from_db()
    return run


def replan(mill, hour, steadiness="firm", frozen=0, planner="weave"):
    now = f"{START + timedelta(hours=hour):%Y-%m-%d %H:%M}"
    mill.post(
        "current_plan", planner, now=now, frozen_hours=frozen, steadiness=steadiness, time_limit=3
    )
    return last_run(mill)
