"""Random small plants of each kind, and their plans, with no database."""

import threading
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

from planning.limits import Limits
from webapp.board.plans import Plan
from webapp.runs import solving
from webapp.runs.planners import all_planners
from webapp.tables.importing import preview_import
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored

START = datetime(2027, 3, 1, tzinfo=UTC)
SHIFTS = "calendar,weekday,start,end\n" + "".join(
    f"days,{day},06:00,22:00\n" for day in ("mon", "tue", "wed", "thu", "fri")
)


def snapshot_from(files):
    preview = preview_import(files, Stored(None))
    assert [str(fault) for fault in preview.faults] == []
    return preview.snapshot(all_tables().values()).starting_now_if_unset()


def opened(planner, snapshot, report):
    run = SimpleNamespace(planner=all_planners()[planner], snapshot=snapshot, report=report)
    return Plan(run)


def solved(planner, snapshot, iterations=1500):
    limits, stop = Limits(iterations=iterations), threading.Event()
    report = solving.solve(all_planners()[planner], snapshot, limits, lambda _: None, stop)
    assert report.objective is not None, report.messages
    return opened(planner, snapshot, report)


def _table(header, rows):
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


def _when(hours):
    return f"{START + timedelta(hours=hours):%Y-%m-%d %H:%M}"


def _snapshot(settings, **tables):
    tables |= {"settings": _table("setting,value", {"start": _when(0), **settings}.items())}
    return snapshot_from(
        [(f"{name}.csv", text.encode()) for name, text in {**tables, "shifts": SHIFTS}.items()]
    )


def weaving(dice):
    maybe = lambda *values: dice.choice(["", *values])  # noqa: E731
    settings = {
        "style_change_hours": dice.choice([0, 3, 5]),
        "style_change_cost": maybe(20),
        "tie_in_hours": maybe(1),
        "min_run_metres": maybe(4),
        "setup_crews": maybe(1, 2),
        "beam_metres": maybe(15),
    }
    orders = [
        (
            f"O{n}",
            dice.choice("ABC"),
            dice.randint(3, 40),
            _when(dice.randint(5, 90)),
            dice.choice([0, 24, 240]),
            maybe("", _when(20)),
            maybe("", 1, 2),
        )
        for n in range(dice.randint(3, 8))
    ]
    looms = [
        (f"L{n}", group, dice.choice([100, 150]), maybe("A", "B"), maybe("", "days"))
        for n, group in enumerate("wwn")
    ]
    return _snapshot(
        settings,
        products=f"code,stock\nA,{maybe(5)}\nB,\nC,\n",
        fabrics="product,group,picks_per_cm,efficiency_pct,seconds_pct\nA,g,60,100,0\nB,g,45,90,3\nC,wide,60,100,0\n",
        loom_fits="loom_group,fabric_group,panels\nw,g,1\nw,wide,1\nn,g,1\n",
        looms=_table("code,group,picks_per_min,mounted_product,calendar", looms),
        orders=_table("code,product,quantity,due,late_cost_per_day,release,max_looms", orders),
    )


def dyeing(dice):
    machines = [
        (f"{kind}{n}", kind, dice.choice([100, 200]) if n else 200, dice.choice(["", "", "days"]))
        for kind in "HJ"
        for n in range(2)
    ]
    lots = [
        (
            f"B{n}",
            dice.choice(["pale", "navy"]),
            dice.choice([80, 150]),
            dice.choice(["", "R1", "R2", "R3"]),
            dice.choice(["", _when(9)]),
            _when(dice.randint(5, 40)),
            dice.choice([0, 24, 240]),
        )
        for n in range(dice.randint(3, 7))
    ]
    return _snapshot(
        {"dye_goal": dice.choice(["makespan", "lateness"])},
        dye_machines=_table("code,kind,max_kg,calendar", machines),
        dye_recipes="code\nR1\nR2\nR3\n",
        dye_steps="recipe,step,machine_kind,hours\nR1,1,H,4\nR1,2,J,3\nR2,1,J,8\nR3,1,H,2\nR3,2,J,2\nR3,3,H,3\n",
        shades="code,depth\npale,1\nnavy,2\n",
        cleaning="machine_kind,from_depth,to_depth,hours\nH,2,1,2\nJ,2,1,1\n",
        dye_lots=_table("code,shade,kg,recipe,release,due,late_cost_per_day", lots),
    )


def knitting(dice):
    rates = {
        (f"K{n}", dice.choice("XYZ"), dice.choice("PQRS")): dice.randint(2, 9)
        for n in range(3)
        for _ in range(6)
    }
    styles = [
        (code, dice.randint(1, 4), dice.choice([0, 0, 30]), dice.randint(60, 300))
        for code in "PQRS"
    ]
    calendar = dice.choice(["", "days"])
    setups = {"cylinder_change_hours": 3, "cylinder_change_cost": 10, "needle_change_hours": 1}
    return _snapshot(
        {"knit_hours": 60, "knit_allowance_pct": dice.choice(["", "", 15]), **setups},
        products=_table("code,price,min_quantity,max_quantity", styles),
        cylinders=f"code,count\nX,1\nY,1\nZ,{dice.randint(1, 2)}\n",
        knitting_machines=f"code,mounted_cylinder,calendar\nK0,X,\nK1,Y,{calendar}\nK2,,\n",
        knitting_rates=_table(
            "machine,cylinder,product,per_hour", [(*key, pace) for key, pace in rates.items()]
        ),
        orders=_table(
            "code,product,quantity,due",
            [(f"O{n}", dice.choice("PQRS"), 40, _when(dice.randint(10, 60))) for n in range(3)],
        ),
    )


PLANTS = {"weave": weaving, "dye": dyeing, "knit": knitting}
