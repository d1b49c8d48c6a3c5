import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("plants", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="DyeRecipe",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64)),
                ("fibres", models.CharField(max_length=200, null=True)),
                ("min_metres", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("max_depth", models.IntegerField(null=True)),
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
            name="DyeStep",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("step", models.IntegerField()),
                ("machine_kind", models.CharField(max_length=64)),
                ("hours", models.DecimalField(decimal_places=9, max_digits=22)),
                ("metres_per_min", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                (
                    "plant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="plants.plant",
                    ),
                ),
                (
                    "recipe",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="dyeing.dyerecipe",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="DyeMachine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64)),
                ("kind", models.CharField(max_length=64)),
                ("min_kg", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("max_kg", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("free_from", models.DateTimeField(null=True)),
                ("last_shade", models.CharField(max_length=64, null=True)),
                ("calendar", models.CharField(max_length=64, null=True)),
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
                    models.UniqueConstraint(fields=("plant", "code"), name="dyeing_dyemachine_key")
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="dyerecipe",
            constraint=models.UniqueConstraint(
                fields=("plant", "code"), name="dyeing_dyerecipe_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="dyestep",
            constraint=models.UniqueConstraint(
                fields=("plant", "recipe", "step"), name="dyeing_dyestep_key"
            ),
        ),
    ]
