from django.urls import path

from webapp.knitting.views import carrying, steps

urlpatterns = [
    path("knitting/steps/", steps.steps, name="knitting_steps"),
    path("knitting/steps/chart/", steps.chart, name="knitting_steps_chart"),
    path("runs/<int:number>/carry-over/", carrying.carry_cylinders, name="carry_cylinders"),
]
