"""A study: a checked study file, with the means to read what it names."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self, TypeVar

from sysqaly import datasets
from sysqaly.errors import InputError, listing, suggestion
from sysqaly.inputs import ByAgeSex, Deflator, Input, LifeTable, Norms, Population
from sysqaly.inputs.records import Records
from sysqaly.study import overrides, spending
from sysqaly.study.loader import Loader, Wanted
from sysqaly.study.overrides import Document, Key, dotted
from sysqaly.study.parsing import KeyFault, line_of, parse, read_text, validate
from sysqaly.study.schema import DataEntry, StudyFile
from sysqaly.system import HealthSystem

T = TypeVar("T", bound=Input)

BASELINE_YEAR = 1950
"""Where a study on the UN's tables gives none: their first."""


class PlacedError(InputError):
    """A fault whose message already says where in the study it is."""


@dataclass(frozen=True, eq=False)
class Study:
    """A study file that has been checked. `load_study` makes one.

    `spec` holds its settings under the file's own names, and `changes` what was set afterwards.

    Example:
        >>> study = load_study("uk-2022").with_changes({"pL": 0.4})
        >>> study.spec.attribution.pL
        0.4
    """

    name: str
    path: Path
    text: str = field(repr=False)
    document: Document = field(repr=False)
    loader: Loader = field(repr=False)
    changes: Mapping[str, Any] = field(default_factory=dict)
    scenario_name: str | None = None
    spec: StudyFile = field(init=False, repr=False)

    def __post_init__(self) -> None:
        with self.at():
            object.__setattr__(self, "spec", validate(self.document))

    @property
    def title(self) -> str:
        return self.spec.title or self.name

    def with_changes(self, changes: Mapping[str, Any]) -> Self:
        """A copy with other values. A key is dotted, or just its last part if that is unique."""
        document, made = overrides.applied(self.document, changes)
        return replace(self, document=document, changes={**self.changes, **made})

    def scenario(self, name: str) -> Self:
        """The study as a named scenario has it, less the analyses that it does not touch."""
        if name not in self.spec.scenarios:
            known = listing(map(repr, self.spec.scenarios))
            raise InputError(f"{self.path.name} has no scenario {name!r}. It has {known}.")
        with self.at("scenarios", name):
            changes = self.spec.scenarios[name]
            if nested := changes.keys() & {"scenarios", "format", "published"}:
                raise InputError(f"a scenario cannot set `{min(nested)}`.")
        left_out = {"scenarios", "published", "uncertainty", "sensitivity", "sweeps"} - {*changes}
        document = overrides.merged(self.document, changes)
        document = {key: value for key, value in document.items() if key not in left_out}
        return replace(self, document=document, scenario_name=name)

    def health_system(self) -> HealthSystem:
        """The study's population, life tables, norms and spending, ready for `estimate`."""
        population = self.population()
        expenditure, baseline_expenditure = spending.expenditures(self, population)
        tables = self.life_table(), self.life_table("baseline_life_table"), self.norms()
        with self.at("baseline_expenditure"):
            return HealthSystem(population, *tables, expenditure, baseline_expenditure)

    def assumptions(self, **instead: Any) -> dict[str, Any]:
        """The [attribution] section, as arguments for `HealthSystem.estimate`."""
        if self.spec.attribution is None:
            raise InputError(f"{self.path.name} has no [attribution] section.")
        assumed = dict(self.spec.attribution) | instead
        for name, value in assumed.items():
            if isinstance(value, dict):
                assumed[name] = ByAgeSex.of(value)
            elif isinstance(value, DataEntry):
                assumed[name] = self.read(("attribution", name), value, "by-age-sex", ByAgeSex)
            elif isinstance(value, str) and value == "from-norms":
                assumed[name] = ByAgeSex(self.norms().values - self.norms("baseline_hrqol").values)
        return assumed

    def population(self) -> Population:
        return self._data("population", "population", Population)

    def life_table(self, name: str = "life_table") -> LifeTable:
        return self._data(name, "life-table", LifeTable)

    def norms(self, name: str = "hrqol") -> Norms:
        return self._data(name, "hrqol", Norms)

    def deflator(self) -> Deflator | None:
        """The study's own, or else the one bundled for its country."""
        own = (d for d in datasets.catalogue().values() if d.kind == "deflator")
        bundled = next((DataEntry(dataset=d.id) for d in own if d.area == self.spec.country), None)
        entry = self.spec.data.deflator or bundled
        return self.read(("data", "deflator"), entry, "deflator", Deflator) if entry else None

    def records(self, id_: str) -> Records:
        """A bundled table of published facts."""
        return self.loader.load(Wanted(id_, "records", DataEntry(dataset=id_)))  # type: ignore[return-value]

    def covered(self, id_: str, kind: str, year: int) -> bool:
        """Whether a dataset of many countries has a figure for the study's, in that year."""
        wanted = Wanted("", kind, DataEntry(dataset=id_), self.spec.country, year)
        with self.at("data"):
            return self.loader.has(wanted)

    def read(
        self, key: Key, entry: DataEntry, kind: str, _: type[T], year: int | str | None = None
    ) -> T:
        """The table that a data entry names. It takes the study's country and year."""
        spec = self.spec
        year = year or (spec.baseline_year if key[-1].startswith("baseline") else spec.year)
        if key[-1] == "baseline_life_table" and (entry.dataset or "").startswith("un-"):
            year = year or BASELINE_YEAR
        with self.at(*key):
            if kind in ("gdp", "ppp") and entry.year not in (None, year):
                raise InputError(f"the figure needed is for {year}, and not for {entry.year}.")
            return self.loader.load(Wanted(dotted(key), kind, entry, spec.country, year))  # type: ignore[return-value]

    def _data(self, name: str, kind: str, type_: type[T]) -> T:
        if (entry := getattr(self.spec.data, name)) is None:
            raise PlacedError(f"{self.path.name}: [data] needs `{name}`.")
        return self.read(("data", name), entry, kind, type_)

    @contextmanager
    def at(self, *key: str) -> Iterator[None]:
        """Tell any fault raised inside where it was written."""
        try:
            yield
        except PlacedError:
            raise
        except InputError as error:
            fault = error if isinstance(error, KeyFault) else KeyFault(key, str(error))
            raise PlacedError(f"{self._place(fault.key)}: {fault}") from None

    def _place(self, key: Key) -> str:
        place, line = self.path.name, line_of(self.text, key)
        if self.scenario_name is not None:
            scenario = ("scenarios", self.scenario_name)
            line = line_of(self.text, (*scenario, *key))
            return place + (f", line {line}" if line else "") + f", scenario '{self.scenario_name}'"
        for changed, value in self.changes.items():
            parts = overrides.split_key(changed)
            if key and parts[: len(key)] == key[: len(parts)]:
                return f"{place}, with {changed} set to {value}"
        return place + (f", line {line}" if line else "")


def check_is_study(given: object) -> None:
    if not isinstance(given, Study):
        raise InputError(
            "The first argument must be a study. Get one from sysqaly.load_study(path)."
        )


def load_study(study: str | os.PathLike[str], changes: Mapping[str, Any] | None = None) -> Study:
    """A study from its path, or a bundled one by name, with any `changes` to its keys.

    Example:
        >>> load_study("uk-2022", {"hrqol_gap": 0.1}).title
        'United Kingdom, 2022'
    """
    path = Path(study).expanduser()
    folder, names = path.parent, bundled_studies()
    if not path.is_file():
        if str(study) not in names:
            beside = [each.name for each in folder.glob("*.toml")]
            raise InputError(
                f"{study}: there is no such study file.{suggestion(path.name, [*beside, *names])} "
                f"The bundled studies are {listing(names)}."
            )
        path, folder = names[str(study)], Path()
    return study_from(read_text(path), path, folder, changes)


def study_from(text: str, path: Path, folder: Path, changes: Mapping[str, Any] | None) -> Study:
    """From the text of a study file, whose paths are relative to `folder`."""
    document, made = overrides.applied(parse(text, path.name), changes or {})
    loaded = Study(path.stem, path, text, document, Loader(folder.absolute()), made)
    for name in loaded.spec.scenarios:
        loaded.scenario(name)
    return loaded


def bundled_studies() -> dict[str, Path]:
    return {path.stem: path for path in sorted(datasets.bundled("pipelines").glob("*.toml"))}
