import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("plants", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="StaffingCosts",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("staffing_wage", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                (
                    "staffing_overtime_wage",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                (
                    "staffing_hiring_cost",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                (
                    "staffing_layoff_cost",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                (
                    "staffing_holding_cost",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                (
                    "staffing_shortage_cost",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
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
        migrations.CreateModel(
            name="StaffingSettings",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("staffing_labour_per_hour", models.DecimalField(decimal_places=9, max_digits=22)),
                ("staffing_person_hours", models.DecimalField(decimal_places=9, max_digits=22)),
                (
                    "staffing_people",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                (
                    "staffing_stock_hours",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                (
                    "staffing_backlog_hours",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                ("staffing_end", models.CharField(max_length=64)),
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
        migrations.CreateModel(
            name="StaffingMonth",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", models.IntegerField()),
                ("name", models.CharField(max_length=200, null=True)),
                ("demand_hours", models.DecimalField(decimal_places=9, max_digits=22)),
                ("max_people", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                (
                    "max_overtime_hours",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                (
                    "max_material_hours",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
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
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("plant", "month"), name="staffing_staffingmonth_key"
                    )
                ],
            },
        ),
    ]
