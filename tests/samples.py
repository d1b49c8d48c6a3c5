"""Small plants as files."""

import os
import time
from pathlib import Path

from webapp.weaving.department import EXAMPLES

SPERB = EXAMPLES / "sperb-orders"

# 60 picks a centimetre at 100 picks a minute: every loom weaves a metre an hour.
TINY = {
    "settings": "setting,value\nname,Tiny\nstart,2027-03-01 00:00\nstyle_change_hours,2\n",
    "products": "code,price\nA,10\nB,20\n",
    "fabrics": (
        "product,group,picks_per_cm,efficiency_pct,seconds_pct\n"  # both take 1 h a metre
        "A,g,60,100,0\nB,g,60,100,0\n"
    ),
    "looms": "code,group,picks_per_min\nL1,w,100\n",
    "loom_fits": "loom_group,fabric_group,panels\nw,g,1\n",
    "orders": (
        "code,product,quantity,due,late_cost_per_day\n"
        "O1,A,10,2027-03-01 12:00,24\n"
        "O2,B,4,2027-03-01 13:00,240\n"
    ),
}
# O2 first ends at 06:00, on time; O1 then ends at 18:00, 6 hours late at 1 an hour.
TINY_COST = 6
# By due date O1 is just on time, and O2 ends at 18:00, 5 hours late at 10 an hour.
TINY_DUE_DATE_COST = 50


def files(base=TINY, **tables):
    contents = {**base, **tables}
    return [
        (f"{name}.csv", text.encode() if isinstance(text, str) else text)
        for name, text in contents.items()
        if text is not None
    ]


def folder(path: Path, base=TINY, **tables):
    path.mkdir(exist_ok=True)
    for name, content in files(base, **tables):
        (path / name).write_bytes(content)
    return path


def wait_for(condition, seconds=120):
    """The limit only keeps a broken test from hanging; it is no target."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return found


def in_this_workers_order(searches):
    """Two workers compile from opposite ends, and each finds the other's half in the cache."""
    return list(searches)[:: -1 if os.environ.get("PYTEST_XDIST_WORKER") == "gw1" else 1]
