"""`millplan account`: for a server with no browser on it, and for a forgotten password."""

import sys
from argparse import Namespace
from getpass import getpass

from axes.utils import reset as forget_failures
from django.contrib.auth.forms import SetPasswordForm

from webapp.accounts.forms import AccountForm
from webapp.accounts.models import User
from webapp.cli.main import BAD_INPUT
from webapp.operations.upgrading import upgrade


def run(options: Namespace) -> int:
    upgrade()
    if sys.stdin.isatty():
        password, again = getpass("Password: "), getpass("Again: ")
    else:
        password = again = sys.stdin.readline().rstrip("\r\n")

    form: AccountForm | SetPasswordForm[User]
    if user := User.objects.filter(username=options.username).first():
        form = SetPasswordForm(user, {"new_password1": password, "new_password2": again})
    else:
        fields = {"username": options.username, "password1": password, "password2": again}
        form = AccountForm(fields, instance=User(is_superuser=not User.objects.exists()))
    if not form.is_valid():
        print(
            *(text for texts in form.errors.values() for text in texts), sep="\n", file=sys.stderr
        )
        return BAD_INPUT
    forget_failures(username=form.save().username)
    print("The password is changed." if user else "The account is created.")
    if user and not user.is_active:
        print("But the account is closed. An administrator can reopen it under Accounts.")
    return 0
