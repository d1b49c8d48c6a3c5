from django.urls import path

from webapp.plants import views

urlpatterns = [
    path("members/", views.members, name="members"),
    path("members/<int:member_id>/", views.change_member, name="change_member"),
]
