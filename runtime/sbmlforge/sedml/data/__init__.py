"""External data: CSV, TSV, NuML and HDF5 files, and the parts that data sources take of them."""

from .dataset import Dataset, Dimension, select
from .formats import read_dataset

__all__ = ["Dataset", "Dimension", "read_dataset", "select"]
