"""The bundled datasets, by id."""

from sysqaly.datasets.catalogue import Dataset, bundled, catalogue, dataset, load_dataset

__all__ = ["Dataset", "bundled", "catalogue", "dataset", "load_dataset"]
