from ipaddress import ip_address

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView
from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.http.request import split_domain_port
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from webapp.accounts.forms import AccountForm, PasswordForm
from webapp.accounts.models import User

BY_PASSWORD = "django.contrib.auth.backends.ModelBackend"
PROXY_HEADERS = ("Forwarded", "Via", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-IP")


def signed_in_user(request: HttpRequest) -> User:
    assert isinstance(request.user, User), "the middleware lets nobody else through"
    return request.user


def _is_from_this_machine(request: HttpRequest) -> bool:
    """A proxy on this machine connects from loopback too, so its traces count against."""
    try:
        is_loopback = ip_address(request.META.get("REMOTE_ADDR", "")).is_loopback
    except ValueError:
        return False
    host, _port = split_domain_port(request.get_host())
    is_proxied = any(header in request.headers for header in PROXY_HEADERS)
    return is_loopback and host in settings.LOCAL_HOSTS and not is_proxied


@login_not_required
@transaction.atomic
def first_account(request: HttpRequest) -> HttpResponse:
    if User.objects.exists():
        return redirect("sign_in")
    if not _is_from_this_machine(request):
        return render(request, "accounts/not_set_up.html", status=403)
    form = AccountForm(request.POST or None, instance=User(is_superuser=True))
    if form.is_valid():
        login(request, form.save(), BY_PASSWORD)
        return redirect("plants")
    return render(request, "accounts/first_account.html", {"form": form})


@login_not_required
def sign_in(request: HttpRequest) -> HttpResponseBase:
    if not User.objects.exists():
        return redirect("first_account")
    return LoginView.as_view(template_name="accounts/sign_in.html")(request)


def languages(_request: HttpRequest) -> dict[str, object]:
    """For the menu of every page."""
    return {"languages": settings.LANGUAGES}


@require_POST
def choose_language(request: HttpRequest) -> HttpResponse:
    user, chosen = signed_in_user(request), request.POST.get("language", "")
    if chosen in dict(settings.LANGUAGES):
        user.language = chosen
        user.save(update_fields=["language"])
    back = request.headers.get("Referer", "")
    is_ours = url_has_allowed_host_and_scheme(back, {request.get_host()})
    return HttpResponseRedirect(back) if is_ours else redirect("plants")


def change_password(request: HttpRequest) -> HttpResponse:
    form = PasswordForm(signed_in_user(request), request.POST or None)
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        messages.success(request, _("Your password is changed."))
        return redirect("plants")
    return render(request, "accounts/password.html", {"form": form})
