"""Each kind of input, by the name that the command line and the datasets give it."""

from collections.abc import Callable
from functools import partial

from sysqaly.inputs import Input
from sysqaly.readers import by_age, by_year
from sysqaly.readers.extract import Readables
from sysqaly.readers.options import Request

READERS: dict[str, Callable[[Readables, Request], Input]] = {
    "life-table": lambda files, request: by_age.life_table(files, request).whole(),
    "population": lambda files, request: by_age.population(files, request).whole(),
    "hrqol": lambda files, request: by_age.norms(files, request).whole(),
    "by-age-sex": lambda files, request: by_age.by_age_sex(files, request).whole(),
    "expenditure": partial(by_year.year_series, kind="expenditure"),
    "gdp": partial(by_year.year_series, kind="gdp"),
    "ppp": partial(by_year.year_series, kind="ppp"),
    "deflator": by_year.deflator,
}
