import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("catalog", "0002_daily_costs"),
        ("plants", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="SieveProcess",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64)),
                ("setup_share", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("setup_cost", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("day_cost", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                ("instructions", models.CharField(max_length=200, null=True)),
                ("origin", models.CharField(max_length=64, null=True)),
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
            name="SievePin",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateTimeField()),
                ("rule", models.CharField(max_length=64)),
                (
                    "plant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="plants.plant",
                    ),
                ),
                (
                    "process",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="sieving.sieveprocess",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="SieveLog",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateTimeField()),
                ("share", models.DecimalField(decimal_places=9, max_digits=22, null=True)),
                (
                    "plant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="plants.plant",
                    ),
                ),
                (
                    "process",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="sieving.sieveprocess",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="SieveYield",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("per_day", models.DecimalField(decimal_places=9, max_digits=22)),
                (
                    "plant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="plants.plant",
                    ),
                ),
                (
                    "process",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="sieving.sieveprocess",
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
            name="SievingSettings",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sieve_days", models.IntegerField(null=True)),
                ("sieve_calendar", models.CharField(max_length=64, null=True)),
                ("sieve_goal", models.CharField(max_length=64)),
                ("sieve_mode", models.CharField(max_length=64)),
                (
                    "sieve_setup_share",
                    models.DecimalField(decimal_places=9, max_digits=22, null=True),
                ),
                ("sieve_changes_per_day", models.IntegerField(null=True)),
                ("sieve_mounted_process", models.CharField(max_length=64, null=True)),
                ("sieve_suggest", models.CharField(max_length=64)),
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
            model_name="sieveprocess",
            constraint=models.UniqueConstraint(
                fields=("plant", "code"), name="sieving_sieveprocess_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="sievepin",
            constraint=models.UniqueConstraint(
                fields=("plant", "date", "process"), name="sieving_sievepin_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="sievelog",
            constraint=models.UniqueConstraint(
                fields=("plant", "date", "process"), name="sieving_sievelog_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="sieveyield",
            constraint=models.UniqueConstraint(
                fields=("plant", "process", "product"), name="sieving_sieveyield_key"
            ),
        ),
    ]
