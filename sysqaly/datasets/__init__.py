"""The bundled datasets, by id."""

from sysqaly.datasets.catalogue import Dataset, bundled, catalogue, dataset

__all__ = ["Dataset", "bundled", "catalogue", "dataset"]
