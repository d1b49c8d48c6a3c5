import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("plants", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="MixSettings",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("mix_days", models.IntegerField()),
                ("mix_hours", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                (
                    "selling_cost_pct",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                ("weaving_cost", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("dyeing_cost", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("admin_cost", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("target_margin_pct", models.DecimalField(decimal_places=9, max_digits=22)),
                ("mix_goal", models.CharField(max_length=64)),
                ("mix_minimums", models.CharField(max_length=64)),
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
    ]
