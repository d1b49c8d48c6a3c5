from django.urls import path

from webapp.load import views

urlpatterns = [
    path("load/", views.load_report, name="load_report"),
    path("load/chart/", views.load_chart, name="load_chart"),
    path("load/load.xlsx", views.load_workbook, name="load_workbook"),
]
