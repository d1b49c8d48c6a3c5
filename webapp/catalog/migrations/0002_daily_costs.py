from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("catalog", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="product",
            name="backlog_cost",
            field=models.DecimalField(decimal_places=9, max_digits=22, null=True),
        ),
        migrations.AddField(
            model_name="product",
            name="holding_cost",
            field=models.DecimalField(decimal_places=9, max_digits=22, null=True),
        ),
    ]
