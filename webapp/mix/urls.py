from django.urls import path

from webapp.mix.stock_orders import stock_orders

urlpatterns = [path("runs/<int:number>/stock-orders/", stock_orders, name="stock_orders")]
