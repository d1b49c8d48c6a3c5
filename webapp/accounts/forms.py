from typing import Any

from django.contrib.auth.forms import PasswordChangeForm, SetPasswordForm, UserCreationForm
from django.forms import Field
from django.utils.translation import gettext as _

from webapp.accounts.models import User


class AccountForm(UserCreationForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ("username",)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].help_text = ""
        _reword(self.fields["password1"], self.fields["password2"])


class PasswordForm(PasswordChangeForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _reword(self.fields["new_password1"], self.fields["new_password2"])


class NewPasswordForm(SetPasswordForm):  # type: ignore[type-arg]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _reword(self.fields["new_password1"], self.fields["new_password2"])


def _reword(password: Field, again: Field) -> None:
    password.help_text = _("At least 8 characters, and not a common password.")
    again.label, again.help_text = _("Password again"), ""
