import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("runs", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="run",
            name="origin",
            field=models.CharField(
                choices=[
                    ("", ""),
                    ("edited", "Edited"),
                    ("reoptimised", "Re-optimised"),
                    ("replanned", "Re-planned"),
                    ("promised", "With a promised order"),
                ],
                default="",
                max_length=16,
            ),
        ),
        migrations.AddField(
            model_name="run",
            name="source",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="runs.run",
            ),
        ),
    ]
