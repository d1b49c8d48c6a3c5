import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("orders", "0001_initial"),
        ("plants", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="DyeingSettings",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "dye_finishing_days",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                ("dye_goal", models.CharField(max_length=64)),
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
            name="DyeLot",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64)),
                ("fibre", models.CharField(max_length=64, null=True)),
                ("kg", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("metres", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("release", models.DateTimeField(null=True)),
                ("due", models.DateTimeField(null=True)),
                (
                    "late_cost_per_day",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                ("state", models.CharField(max_length=64, null=True)),
                (
                    "order",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="orders.order",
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
                    "recipe",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="dyeing.dyerecipe",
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
            name="LeastLoads",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("recipes", models.CharField(max_length=200)),
                ("loads", models.IntegerField()),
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
            name="LotShare",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("metres", models.DecimalField(decimal_places=9, max_digits=22)),
                (
                    "lot",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="dyeing.dyelot",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="orders.order",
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
            name="Shade",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64)),
                ("depth", models.IntegerField()),
                ("name", models.CharField(max_length=200, null=True)),
                ("colour", models.CharField(max_length=64, null=True)),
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
        migrations.AddField(
            model_name="dyelot",
            name="shade",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.RESTRICT,
                related_name="+",
                to="dyeing.shade",
            ),
        ),
        migrations.CreateModel(
            name="Cleaning",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("machine_kind", models.CharField(max_length=64)),
                ("from_depth", models.IntegerField()),
                ("to_depth", models.IntegerField()),
                ("hours", models.DecimalField(decimal_places=9, max_digits=22)),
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
                        fields=("plant", "machine_kind", "from_depth", "to_depth"),
                        name="dyeing_cleaning_key",
                    )
                ],
            },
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
        migrations.AddConstraint(
            model_name="leastloads",
            constraint=models.UniqueConstraint(
                fields=("plant", "recipes"), name="dyeing_leastloads_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="lotshare",
            constraint=models.UniqueConstraint(
                fields=("plant", "lot", "order"), name="dyeing_lotshare_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="shade",
            constraint=models.UniqueConstraint(fields=("plant", "code"), name="dyeing_shade_key"),
        ),
        migrations.AddConstraint(
            model_name="dyelot",
            constraint=models.UniqueConstraint(fields=("plant", "code"), name="dyeing_dyelot_key"),
        ),
    ]
