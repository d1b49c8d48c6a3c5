"""A whole planning office, on PostgreSQL, Redis and Celery workers."""

import random
import re
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from statistics import median, quantiles

from benchmark.command import Figures, Suite, example, write_plant
from benchmark.stack import Stack
from benchmark.visitor import Visitor, prepare
from benchmark.weaving.synthetic import synthetic_mill

USERS, SECONDS = 20, 20
PAUSES = {"1 to 3 s": (1, 3), "none": (0, 0)}
PLANTS, RUNS_A_PLANT = 5, 10


@contextmanager
def _office(plants: list[Path], workers: int) -> Iterator[Stack]:
    with Stack() as stack:
        stack.start("db")
        stack.start("redis")
        prepare(stack.environment("web"), *plants)
        stack.start("web")
        for number in range(workers):
            stack.start(f"worker-{number}")
        yield stack


def _list_page(dice: random.Random) -> str:
    return dice.choice(
        [
            f"tables/orders/?page={dice.randint(1, 90)}",
            f"tables/orders/?sort=due&page={dice.randint(1, 90)}",
            f"tables/orders/?q={dice.randint(10, 999)}",
            "tables/looms/",
            "tables/fabrics/",
            "plan/weave/",
        ]
    )


def _browse(visitor: Visitor, seed: int, pause: tuple[int, int]) -> list[float | None]:
    """The seconds that each page took; None for an error."""
    dice, taken, end = random.Random(seed), list[float | None](), time.monotonic() + SECONDS
    time.sleep(dice.uniform(0, pause[1]))
    while (asked := time.monotonic()) < end:
        try:
            visitor.get(_list_page(dice))
            taken.append(time.monotonic() - asked)
        except OSError:
            taken.append(None)
        time.sleep(dice.uniform(*pause))
    return taken


def many_users(_instances: Path | None) -> Figures:
    with tempfile.TemporaryDirectory() as folder:
        write_plant(synthetic_mill(0, 5000, 950), Path(folder))
        with _office([Path(folder)], workers=1) as stack, ThreadPoolExecutor(USERS) as users:
            visitors = list(users.map(Visitor, [stack.address] * USERS))
            visitors[0].api("runs", {"planner": "weave", "time_limit": 600})
            while visitors[0].api("runs/1")["objective"] is None:
                time.sleep(0.5)
            for name, pause in PAUSES.items():
                visits = users.map(_browse, visitors, range(USERS), [pause] * USERS)
                taken = [seconds for visit in visits for seconds in visit]
                answered = [1000 * seconds for seconds in taken if seconds is not None]
                yield {
                    "Pause between pages": name,
                    "Pages": str(len(taken)),
                    "Errors": str(taken.count(None)),
                    "Median": f"{median(answered):.0f} ms",
                    "95th percentile": f"{quantiles(answered, n=20)[-1]:.0f} ms",
                    "The solve": visitors[0].api("runs/1")["state"],
                }


def many_runs(_instances: Path | None) -> Figures:
    with _office([example("weaving", "sperb-orders")] * PLANTS, workers=2) as stack:
        visitors = [Visitor(stack.address, plant + 1) for plant in range(PLANTS)]
        opened = time.monotonic()
        for visitor in visitors * RUNS_A_PLANT:
            visitor.api("runs", {"planner": "weave", "time_limit": 1})
        states = Counter(["queued"])
        while states["queued"] or states["running"]:
            time.sleep(2)
            states = Counter(run["state"] for visitor in visitors for run in visitor.api("runs"))
        starts = [
            re.findall(r"(Run \d+ of plant \d+).* starts", stack.log(f"worker-{n}")) for n in (0, 1)
        ]
        times_started = Counter(starts[0] + starts[1])
        yield {
            "Queued": str(PLANTS * RUNS_A_PLANT),
            "Finished": str(states["finished"]),
            "Started exactly once": str(list(times_started.values()).count(1)),
            "By each worker": " and ".join(str(len(own)) for own in starts),
            "All done after": f"{time.monotonic() - opened:.0f} s",
        }


SUITES: dict[str, Suite] = {"many-users": many_users, "many-runs": many_runs}
