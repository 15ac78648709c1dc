"""The study file: its schema, running it, and the results folder."""

from sysqaly.study.results import Results
from sysqaly.study.running import run
from sysqaly.study.study import Study, load_study

__all__ = ["Results", "Study", "load_study", "run"]
