import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("plants", "0002_plant_copied_from"),
        ("tables", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="changeset",
            name="is_import",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="changeset",
            name="is_undone",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="upload",
            name="answers",
            field=models.JSONField(default=dict),
        ),
        migrations.CreateModel(
            name="RememberedAnswer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("question", models.TextField()),
                ("answer", models.CharField(max_length=64)),
                ("table", models.CharField(max_length=64)),
                ("written", models.TextField()),
                (
                    "plant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="remembered_answers",
                        to="plants.plant",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("plant", "question"), name="tables_rememberedanswer_key"
                    )
                ],
            },
        ),
    ]
