from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("plants", "0002_plant_copied_from"),
    ]

    operations = [
        migrations.AddField(
            model_name="plant",
            name="example",
            field=models.CharField(default="", max_length=64),
        ),
    ]
