from django.conf import settings
from django.db import models
from django.utils.translation import gettext_noop

from webapp.plants.models import Plant
from webapp.plants.rows import unique

# The source of changes that only record what the floor did with a plan, and so do not date it.
FROM_THE_FLOOR = gettext_noop("the floor")


class ChangeSet(models.Model):
    """One save, deletion or import."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="change_sets")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    made_at = models.DateTimeField(auto_now_add=True)
    source = models.TextField(default="")  # the files of an import
    is_import = models.BooleanField(default=False)
    is_undone = models.BooleanField(default=False)


class Change(models.Model):
    """A row before and after, as `snapshot.freeze_row` writes it."""

    change_set = models.ForeignKey(ChangeSet, models.CASCADE, related_name="changes")
    table = models.CharField(max_length=64)
    row_id = models.BigIntegerField()
    before = models.JSONField(null=True)
    after = models.JSONField(null=True)
    # So that an import does not bury the rest of the history, its first change to a table stands
    # for them all, and the others for none.
    stands_for = models.PositiveIntegerField(default=1)

    class Meta:
        indexes = [models.Index(fields=["table", "row_id"])]


class Upload(models.Model):
    """Files kept between an import's preview and its confirmation."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="uploads")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    made_at = models.DateTimeField(auto_now_add=True)
    table = models.CharField(max_length=64, default="")  # for a file whose name does not say
    replaces = models.BooleanField(default=False)
    answers = models.JSONField(default=dict)  # as `reading.answers.Answers` takes them


class UploadedFile(models.Model):
    upload = models.ForeignKey(Upload, models.CASCADE, related_name="files")
    name = models.TextField()
    content = models.BinaryField()


class RememberedAnswer(models.Model):
    """What a name in a plant's files stands for."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="remembered_answers")
    question = models.TextField()
    answer = models.CharField(max_length=64)  # a table or a column; blank to leave it out
    table = models.CharField(max_length=64)  # of a heading; blank for a file's or sheet's name
    written = models.TextField()

    class Meta:
        constraints = [unique("question")]
