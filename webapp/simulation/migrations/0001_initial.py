import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("plants", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="SimulationSettings",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("simulate_arrivals", models.CharField(max_length=64)),
                ("simulate_daily_hours", models.DecimalField(decimal_places=9, max_digits=22)),
                ("simulate_order_hours", models.DecimalField(decimal_places=9, max_digits=22)),
                ("simulate_lead_days", models.DecimalField(decimal_places=9, max_digits=22)),
                ("simulate_paperwork_hours", models.DecimalField(decimal_places=9, max_digits=22)),
                (
                    "simulate_people",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                ("simulate_productivity_pct", models.DecimalField(decimal_places=9, max_digits=22)),
                ("simulate_sequence_hours", models.IntegerField()),
                ("simulate_staffing_days", models.IntegerField()),
                ("simulate_years", models.IntegerField()),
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
            name="Shock",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=64)),
                ("day", models.IntegerField()),
                ("days", models.IntegerField(null=True)),
                ("size_pct", models.DecimalField(decimal_places=9, max_digits=22)),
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
                        fields=("plant", "kind", "day"), name="simulation_shock_key"
                    )
                ],
            },
        ),
    ]
