from django.urls import path

from webapp.runs.views import results, starting, watching

urlpatterns = [
    path("plan/<slug:name>/", starting.planner, name="planner"),
    path("runs/<int:number>/", results.run, name="run"),
    path("runs/<int:number>/pages/<slug:name>/", results.run, name="run_page"),
    path("runs/<int:number>/progress/", watching.progress, name="run_progress"),
    path("runs/<int:number>/stop/", watching.stop, name="stop_run"),
    path("runs/<int:number>/charts/<slug:name>/", results.chart, name="run_chart"),
    path("runs/<int:number>/plan.<slug:extension>", results.download_plan, name="download_plan"),
    path("runs/<int:number>/tables/<slug:name>.csv", results.download_table, name="download_table"),
]
