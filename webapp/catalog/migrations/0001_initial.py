import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("plants", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Product",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64)),
                ("name", models.CharField(max_length=200, null=True)),
                ("unit", models.CharField(max_length=32, null=True)),
                ("price", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("unit_cost", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("min_quantity", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("max_quantity", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("stock", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                (
                    "plant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="plants.plant",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("plant", "code"), name="catalog_product_key")
                ],
            },
        ),
    ]
