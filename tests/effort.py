"""How much a run tests. `make test` is for every change; CI is thorough."""

import os

IS_THOROUGH = bool(os.environ.get("MILLPLAN_TEST_THOROUGH"))


def cases(count):
    """How many of a property test's random cases to try."""
    return count if IS_THOROUGH else max(2, count // 4)
