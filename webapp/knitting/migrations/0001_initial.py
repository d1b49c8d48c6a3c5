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
            name="Cylinder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64)),
                ("count", models.IntegerField()),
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
            name="KnittingMachine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64)),
                ("hours", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("calendar", models.CharField(max_length=64, null=True)),
                (
                    "mounted_cylinder",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="knitting.cylinder",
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
            ],
        ),
        migrations.CreateModel(
            name="KnittingChoice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("choice", models.CharField(max_length=64)),
                ("step", models.IntegerField(null=True)),
                (
                    "cylinder",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="knitting.cylinder",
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
                    "machine",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="knitting.knittingmachine",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="KnittingRate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("per_hour", models.DecimalField(decimal_places=9, max_digits=22)),
                ("margin", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                (
                    "cylinder",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="knitting.cylinder",
                    ),
                ),
                (
                    "machine",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="knitting.knittingmachine",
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
        migrations.CreateModel(
            name="KnittingSettings",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("knit_hours", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                (
                    "cylinder_change_hours",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                (
                    "cylinder_change_cost",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                (
                    "needle_change_hours",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                (
                    "needle_change_cost",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                (
                    "knit_allowance_pct",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                ("knit_mode", models.CharField(max_length=64)),
                ("knit_minimums", models.CharField(max_length=64)),
                (
                    "plant",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="plants.plant",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddConstraint(
            model_name="cylinder",
            constraint=models.UniqueConstraint(
                fields=("plant", "code"), name="knitting_cylinder_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="knittingmachine",
            constraint=models.UniqueConstraint(
                fields=("plant", "code"), name="knitting_knittingmachine_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="knittingchoice",
            constraint=models.UniqueConstraint(
                fields=("plant", "machine", "cylinder"), name="knitting_knittingchoice_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="knittingrate",
            constraint=models.UniqueConstraint(
                fields=("plant", "machine", "cylinder", "product"), name="knitting_knittingrate_key"
            ),
        ),
    ]
