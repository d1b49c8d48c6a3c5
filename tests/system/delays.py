"""Stretches a moment that is usually too short to act in."""

from tests.samples import wait_for


def stop_the_clock(page):
    """No timer fires, so that nothing can depend on a short wait."""
    page.clock.install(time="2027-03-01")
    page.clock.pause_at("2027-03-02")


def hold_back(page, pattern, cause=lambda: None):
    """Keeps the next such request from the server, until the test lets it go on."""
    held = []
    # The route stays, since removing the last one lets every held request go.
    page.route(pattern, lambda route: route.fallback() if held else held.append(route))
    cause()
    # Playwright hands over requests only during a call to it.
    return wait_for(lambda: page.title() and held)[0]
