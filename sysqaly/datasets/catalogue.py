"""The record of each dataset: what it is, where it came from, and how to read it."""

import tomllib
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from sysqaly.errors import InputError, unknown
from sysqaly.inputs import Input, Source
from sysqaly.inputs.money_by_age import MoneyByAge
from sysqaly.inputs.records import Records
from sysqaly.readers.areas import area_key, country_name
from sysqaly.readers.kinds import READERS
from sysqaly.readers.options import Options, Request
from sysqaly.readers.table.files import sha256


def bundled(folder: str) -> Path:
    """`data` or `pipelines`: inside the package once installed, and beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    inside = package / "_bundled" / folder
    return inside if inside.is_dir() else package.parent / folder


@dataclass(frozen=True)
class Dataset:
    id: str
    kind: str
    title: str
    citation: str
    url: str | None = None
    licence: str | None = None
    copy: bool = False
    area: str | None = None
    currency: str | None = None
    file: str | None = None
    notes: list[str] = field(default_factory=list)
    options: dict[str, Any] = field(default_factory=dict)

    @property
    def path(self) -> Path:
        return bundled("data") / (self.file or f"{self.id}.csv")

    @property
    def source(self) -> Source:
        return Source(self.citation, self.url, self.licence, self.copy)

    def to_frame(self) -> pd.DataFrame:
        """The figures as they are stored."""
        return pd.read_csv(self.path, keep_default_na=False, na_values=[""])

    def covers(self, country: str | None, year: int | str | None) -> bool:
        frame = self.to_frame()
        return bool(((frame.get("country", self.area) == country) & (frame["year"] == year)).any())

    def read(self, request: Request) -> Input:
        given = request.options.model_dump(exclude_none=True)
        if self.area and area_key(given.pop("area", self.area)) != self.area:
            raise InputError(f"The dataset {self.id} is for {country_name(self.area)} only.")
        if given.get("year", year := self.options.get("year")) != year and year:
            raise InputError(f"The dataset {self.id} is for {year} only.")
        options = Options(**self.options | given)
        if self.kind == "records":
            table: Input = Records.of(self.to_frame())
        else:
            table = READERS[self.kind](self.path, replace(request, options=options))
        if isinstance(table, MoneyByAge):
            table = replace(table, currency=self.currency)
        source = replace(self.source, files=((self.path.name, sha256(self.path)),))
        notes = (*self.notes, *table.notes)
        return replace(table, source=source, area=self.area or table.area, notes=notes)


@cache
def catalogue() -> dict[str, Dataset]:
    records = tomllib.loads((bundled("data") / "sources.toml").read_text(encoding="utf-8"))
    return {id_: Dataset(id_, **record) for id_, record in records.items()}


def dataset(id_: str, kind: str | None = None) -> Dataset:
    """The dataset with this id, which must be of the `kind` that is wanted."""
    fitting = {each.id: each for each in catalogue().values() if kind in (None, each.kind)}
    if id_ not in fitting:
        raise InputError(unknown(f"{kind or ''} dataset".strip(), id_, fitting))
    return fitting[id_]
