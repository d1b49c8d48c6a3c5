from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import HttpRequest
from django.urls import reverse
from django_htmx.http import HttpResponseClientRedirect


class SignInRequiredMiddleware(LoginRequiredMiddleware):
    """Every view needs an account unless it says otherwise."""

    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        # htmx would follow a plain redirect and put the sign-in page inside a table.
        if getattr(request, "htmx", False):
            return HttpResponseClientRedirect(reverse("sign_in"))
        return super().handle_no_permission(request, view_func)
