"""A forgotten password, and the mail address to which its link goes."""

from typing import Any

from axes.utils import reset as forget_failures
from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import PasswordResetConfirmView
from django.core.cache import cache
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from webapp.accounts.forms import NewPasswordForm
from webapp.accounts.models import User
from webapp.accounts.views import signed_in_user
from webapp.people.links import mail, password_link

SECONDS_BETWEEN_MAILS = 300


class AddressForm(forms.Form):
    email = forms.EmailField(label=gettext_lazy("Mail address"), max_length=254)


class OwnAddressForm(AddressForm):
    password = forms.CharField(
        label=gettext_lazy("Password"), widget=forms.PasswordInput, strip=False
    )


@login_not_required
def forgot_password(request: HttpRequest) -> HttpResponse:
    """It answers alike whether or not anyone has the address."""
    form = AddressForm(request.POST or None)
    if settings.SENDS_MAIL and form.is_valid():
        for user in User.objects.filter(email__iexact=form.cleaned_data["email"], is_active=True):
            if cache.add(f"password-mail-{user.pk}", True, SECONDS_BETWEEN_MAILS):
                text = _("Choose a new password for “%s” here. The link works once, for a day.")
                link = password_link(request, user)
                mail(user.email, _("Your Millplan password"), text % user.username, link)
        messages.success(request, _("If an account has that address, a link is on its way to it."))
        return redirect("sign_in")
    return render(request, "people/forgot_password.html", {"form": form})


class NewPassword(PasswordResetConfirmView):
    template_name = "people/new_password.html"
    form_class = NewPasswordForm
    success_url = reverse_lazy("sign_in")

    def form_valid(self, form: Any) -> HttpResponse:
        forget_failures(username=form.user.username)
        messages.success(self.request, _("Your password is changed."))
        return super().form_valid(form)


def mail_address(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    form = OwnAddressForm(request.POST or None, initial={"email": user.email})
    if form.is_valid():
        if user.check_password(form.cleaned_data["password"]):
            user.email = form.cleaned_data["email"]
            user.save(update_fields=["email"])
            messages.success(request, _("Saved."))
            return redirect("plants")
        form.add_error("password", _("That is not your password."))
    return render(request, "people/mail_address.html", {"form": form})


def mail_settings(_request: HttpRequest) -> dict[str, bool]:
    """For the menu of every page."""
    return {"sends_mail": settings.SENDS_MAIL}
