"""The mathematics of Millplan. Plain Python: no Django, no Celery, no user files."""
