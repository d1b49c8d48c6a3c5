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
            name="WeavingSettings",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "interest_pct_per_month",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                (
                    "cutoff_loss_pct",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                ("finishing_days", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                (
                    "style_change_hours",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                (
                    "style_change_cost",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                ("tie_in_hours", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("setup_crews", models.IntegerField(null=True)),
                ("beam_metres", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("min_run_metres", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("weave_mode", models.CharField(max_length=64)),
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
            name="Changeover",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("hours", models.DecimalField(decimal_places=9, max_digits=22)),
                (
                    "from_product",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="catalog.product",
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
                    "to_product",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="catalog.product",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("plant", "from_product", "to_product"),
                        name="weaving_changeover_key",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Fabric",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("group", models.CharField(max_length=64)),
                ("picks_per_cm", models.DecimalField(decimal_places=9, max_digits=22)),
                ("efficiency_pct", models.DecimalField(decimal_places=9, max_digits=22)),
                ("seconds_pct", models.DecimalField(decimal_places=9, max_digits=22)),
                ("fibre", models.CharField(max_length=64, null=True)),
                ("grams_per_m", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("redye_pct", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("dye_recipe", models.CharField(max_length=64, null=True)),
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
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("plant", "product"), name="weaving_fabric_key"),
                    models.CheckConstraint(
                        condition=models.Q(("efficiency_pct__gt", 0)),
                        name="weaving_fabric_efficiency",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Loom",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64)),
                ("group", models.CharField(max_length=64)),
                ("picks_per_min", models.DecimalField(decimal_places=9, max_digits=22)),
                ("free_from", models.DateTimeField(null=True)),
                ("calendar", models.CharField(max_length=64, null=True)),
                (
                    "mounted_product",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="catalog.product",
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
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("plant", "code"), name="weaving_loom_key"),
                    models.CheckConstraint(
                        condition=models.Q(("picks_per_min__gt", 0)), name="weaving_loom_speed"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="LoomFit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("loom_group", models.CharField(max_length=64)),
                ("fabric_group", models.CharField(max_length=64)),
                ("panels", models.IntegerField()),
                ("pooled_looms", models.IntegerField(null=True)),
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
                        fields=("plant", "loom_group", "fabric_group"), name="weaving_loomfit_key"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("panels__gt", 0)), name="weaving_loomfit_panels"
                    ),
                ],
            },
        ),
    ]
