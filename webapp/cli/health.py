"""`millplan health`: for a worker, which has no page to ask."""

from argparse import Namespace

from webapp.operations.health import service_states


def run(options: Namespace) -> int:
    states = service_states()
    for service, answers in states.items():
        print(f"{service}: {'answers' if answers else 'does not answer'}")
    return 0 if all(states.values()) else 1
