import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("catalog", "0001_initial"),
        ("plants", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Customer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64)),
                ("name", models.CharField(max_length=200, null=True)),
                ("weight", models.DecimalField(decimal_places=9, max_digits=22)),
                ("transit_days", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                (
                    "plant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="plants.plant",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Order",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64)),
                ("quantity", models.DecimalField(decimal_places=9, max_digits=22)),
                ("due", models.DateTimeField()),
                ("value", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("release", models.DateTimeField(null=True)),
                ("cutoff", models.DateTimeField(null=True)),
                ("transit_days", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                (
                    "late_cost_per_day",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                ("max_looms", models.IntegerField(null=True)),
                ("shade", models.CharField(max_length=64, null=True)),
                ("for_stock", models.CharField(max_length=64, null=True)),
                (
                    "customer",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="orders.customer",
                    ),
                ),
                (
                    "plant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="plants.plant",
                    ),
                ),
                (
                    "product",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="catalog.product",
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="customer",
            constraint=models.UniqueConstraint(
                fields=("plant", "code"), name="orders_customer_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.UniqueConstraint(fields=("plant", "code"), name="orders_order_key"),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.CheckConstraint(
                condition=models.Q(("quantity__gt", 0)), name="orders_order_quantity"
            ),
        ),
    ]
