"""The [countries] section."""

from typing import Annotated, Any

from pydantic import Field, field_validator

from sysqaly.readers.areas import find_country
from sysqaly.readers.options import Year
from sysqaly.study.schema.common import Country, Section


class CountriesSection(Section):
    """The study, once for each country and year. `hrqol` may be left out of [data]."""

    include: list[Country] = Field(
        [], description="Names or ISO codes. By default, the study's country, or else all."
    )
    years: Annotated[list[Year], Field(max_length=200)] = Field(
        [], description="By default, the study's year."
    )
    overrides: dict[str, dict[str, Any]] = Field(
        {}, description="By country, as in a scenario: `KOR = { baseline_year = 1960 }`."
    )

    @field_validator("include", "years")
    @classmethod
    def _each_once(cls, values: list[Any]) -> list[Any]:
        return list(dict.fromkeys(values))

    @field_validator("overrides")
    @classmethod
    def _by_code(cls, given: dict[str, dict[str, Any]]) -> dict[str, dict[str, Any]]:
        by_code = {find_country(name): changes for name, changes in given.items()}
        if len(by_code) < len(given):
            raise ValueError("one country is named twice")
        for changes in given.values():
            for key in changes.keys() & {
                "country",
                "countries",
                "scenarios",
                "valuation",
                "decision",
            }:
                raise ValueError(f"a country's entry cannot set `{key}`")
        return by_code
