"""The report's figures. Each takes results and an optional matplotlib Axes, and returns the Axes.

Example:
    >>> import sysqaly
    >>> results = sysqaly.run(sysqaly.load_study("uk-2022"))
    >>> sysqaly.figures.parts_by_age(results).get_ylabel()
    'Attributable QALYs (thousands)'
"""

from sysqaly.report.figures.system import parts_by_age, qalys_by_age

__all__ = ["parts_by_age", "qalys_by_age"]
