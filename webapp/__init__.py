"""The Django project."""

import os

# Set before NumPy loads. Its threads spin while they wait for each other, which on a busy server
# makes a large aggregate plan several times slower than one thread does.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
