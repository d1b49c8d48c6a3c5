from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.utils import translation

Handler = Callable[[HttpRequest], HttpResponse]


def chosen_language(get_response: Handler) -> Handler:
    """A user's own choice goes before the browser's, which Django's middleware has applied."""

    def handle(request: HttpRequest) -> HttpResponse:
        if language := getattr(request.user, "language", ""):
            translation.activate(language)
        return get_response(request)

    return handle


class SignInRequiredMiddleware(LoginRequiredMiddleware):
    """Every view needs an account unless it says otherwise."""

    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        # The page stays, with whatever was typed on it, and says what to do.
        if getattr(request, "htmx", False):
            return HttpResponse(status=401)
        # After signing in, go back to the form: its target may not be a page.
        if request.method == "POST":
            return redirect_to_login(urlsplit(request.headers.get("Referer", "/")).path)
        return super().handle_no_permission(request, view_func)
