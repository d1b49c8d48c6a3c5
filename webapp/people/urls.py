from django.urls import path

from webapp.people.views import accounts, invitations, passwords

urlpatterns = [
    path("accounts/", accounts.accounts, name="accounts"),
    path("mail-address/", passwords.mail_address, name="mail_address"),
    path("forgot-password/", passwords.forgot_password, name="forgot_password"),
    path("new-password/<uidb64>/<token>/", passwords.NewPassword.as_view(), name="new_password"),
    path("join/<slug:secret>/", invitations.join, name="join"),
    path("plants/<int:plant_id>/invite/", invitations.invite, name="invite"),
]
