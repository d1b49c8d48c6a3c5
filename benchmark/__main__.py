"""python -m benchmark [--instances FOLDER] [SUITE ...]. Prints its figures as Markdown tables."""

import argparse
import os
import platform
from pathlib import Path

from benchmark.aggregate.suites import SUITES as AGGREGATE
from benchmark.board import SUITES as BOARD
from benchmark.dyeing.suites import SUITES as DYEING
from benchmark.files.suites import SUITES as FILES
from benchmark.knitting.suites import SUITES as KNITTING
from benchmark.mix.suites import SUITES as MIX
from benchmark.office import SUITES as OFFICE
from benchmark.sieving.suites import SUITES as SIEVING
from benchmark.simulation.suites import SUITES as SIMULATION
from benchmark.weaving.suites import SUITES as WEAVING
from webapp.runs.process import compile_solvers

SUITES = (
    WEAVING | MIX | DYEING | KNITTING | BOARD | SIEVING | AGGREGATE | SIMULATION | OFFICE | FILES
)


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmark")
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=", ".join(SUITES))
    parser.add_argument("--instances", type=Path, metavar="FOLDER", help="the public instances")
    options = parser.parse_args()
    if unknown := set(options.suites) - SUITES.keys():
        parser.error(f"no such suite: {', '.join(sorted(unknown))}")

    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    compile_solvers()
    for name in options.suites or SUITES:
        print(f"\n## {name}\n")
        for number, row in enumerate(SUITES[name](options.instances)):
            if number == 0:
                print(f"| {' | '.join(row)} |\n|{'---|' * len(row)}")
            print(f"| {' | '.join(row.values())} |", flush=True)


if __name__ == "__main__":
    main()
