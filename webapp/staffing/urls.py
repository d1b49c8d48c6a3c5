from django.urls import path

from webapp.staffing.demand import staffing_demand

urlpatterns = [
    path("staffing/demand/", staffing_demand, name="staffing_demand"),
    path("runs/<int:number>/staffing/", staffing_demand, name="staff_for_plan"),
]
