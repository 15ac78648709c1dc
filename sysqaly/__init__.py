"""How much health a health system produces for its money, and what a healthy year is worth.

The names here are the public interface; every module below is private. They load on first use,
so that the command line starts at once.
"""

import os
import warnings
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sysqaly.errors import InputError as InputError
    from sysqaly.inputs import ByAgeSex as ByAgeSex
    from sysqaly.inputs import Deflator as Deflator
    from sysqaly.inputs import LifeTable as LifeTable
    from sysqaly.inputs import Money as Money
    from sysqaly.inputs import Norms as Norms
    from sysqaly.inputs import Population as Population
    from sysqaly.inputs import Source as Source
    from sysqaly.readers import read_deflator as read_deflator
    from sysqaly.readers import read_expenditure as read_expenditure
    from sysqaly.readers import read_life_table as read_life_table
    from sysqaly.readers import read_norms as read_norms
    from sysqaly.readers import read_population as read_population
    from sysqaly.report import figures as figures
    from sysqaly.study import Results as Results
    from sysqaly.study import Study as Study
    from sysqaly.study import load_study as load_study
    from sysqaly.study import run as run
    from sysqaly.system import Estimate as Estimate
    from sysqaly.system import HealthSystem as HealthSystem

_PUBLIC = {
    "errors": "InputError",
    "inputs": "ByAgeSex Deflator LifeTable Money Norms Population Source",
    "readers": "read_deflator read_expenditure read_life_table read_norms read_population",
    "study": "Results Study load_study run",
    "system": "Estimate HealthSystem",
    "inputs.money_by_age": "MoneyByAge",
    "datasets": "load_dataset",
}
_HOMES = {name: module for module, names in _PUBLIC.items() for name in names.split()}
__all__ = ["figures", "save"]
__all__ += list(_HOMES)


def save(results: "Results", folder: str | os.PathLike[str], *, report: bool = True) -> Path:
    """Write a results folder, replacing an earlier run's. `report=False` skips the documents.

    Example:
        >>> import sysqaly, tempfile
        >>> results = sysqaly.run(sysqaly.load_study("uk-2022"))
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     (sysqaly.save(results, folder, report=False) / "summary.json").exists()
        True
    """
    from sysqaly.report import write_report
    from sysqaly.study.folder import write_folder

    for message in write_folder(results, Path(folder), write_report if report else None):
        warnings.warn(message, stacklevel=2)
    return Path(folder)


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        if name == "figures":
            return import_module("sysqaly.report.figures")
        if name not in _HOMES:
            raise AttributeError(f"module 'sysqaly' has no attribute {name!r}")
        return getattr(import_module(f"sysqaly.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted(__all__)
