"""The sections for the health system's QALY output: [data], [expenditure] and [attribution]."""

from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import (
    Discriminator,
    Field,
    Tag,
    ValidationInfo,
    field_validator,
    model_validator,
)

from sysqaly.inputs import ByAgeSex
from sysqaly.inputs.ranges import check_range
from sysqaly.readers.options import Options
from sysqaly.study.schema.common import Amount, CalendarYear, Currency, DataEntry, Section
from sysqaly.system import Method
from sysqaly.system.assumptions import RANGES


class Data(Section):
    """Where each table comes from."""

    population: DataEntry | None = Field(None, description="Person-years, or mid-year population.")
    life_table: DataEntry | None = Field(None, description="Mortality in the study's year.")
    baseline_life_table: DataEntry | None = Field(
        None, description="Mortality in the baseline year."
    )
    hrqol: DataEntry | None = Field(None, description="HRQoL norms.")
    baseline_hrqol: DataEntry | None = Field(
        None, description='Norms at baseline, for `hrqol_gap = "from-norms"`.'
    )
    deflator: DataEntry | None = Field(
        None, description="A price index. By default, the country's bundled one, if there is one."
    )
    gdp: DataEntry | None = Field(
        None, description="GDP, for the cost as a share of GDP per head. By default, the bundled."
    )
    ppp: DataEntry | None = Field(
        None, description="Purchasing power parities, to give costs in international dollars too."
    )


def _form(value: Any) -> str:
    if isinstance(value, dict):
        return "<entry>" if value.keys() & {"file", "dataset"} else "<table>"
    return (
        "<entry>" if isinstance(value, DataEntry) else "<text>" if isinstance(value, str) else "<>"
    )


_FROM_TABLE = (*(key for key in Options.model_fields if key != "year"), "source")
YEAR_OF_SPENDING = {"expenditure": "year", "baseline_expenditure": "baseline_year"}
"""The key that dates each spending section, if it has no `year` of its own."""


def typed_sum(section: Any) -> str | None:
    """The key of a spending section that holds one year's money, and not a table of years."""
    given = section if isinstance(section, dict) else {}
    keys = ("amount", "per_head", "gdp")
    return next((key for key in keys if isinstance(given.get(key), int | float | str)), None)


class Expenditure(Section, Options):
    """A year's health spending."""

    alternatives: ClassVar = {
        "amount": ("source", "price_year"),
        "per_head": ("source", "price_year"),
        "share_of_gdp": ("source",),
        "dataset": _FROM_TABLE,
        "file": _FROM_TABLE,
    }

    amount: Amount | None = Field(None, description='The total: 317e9, or "£317 billion".')
    per_head: Amount | None = Field(None, description="Spending per person.")
    share_of_gdp: float | None = Field(
        None, gt=0, le=0.5, description="Spending as a fraction of `gdp`: 0.11."
    )
    dataset: str | None = Field(None, description="An id from `sysqaly data list`.")
    file: str | list[str] | None = Field(
        None, description="A table of totals, amounts per head or shares of GDP, by year."
    )
    gdp: Amount | DataEntry | None = Field(None, description="GDP, as an amount or a data entry.")
    currency: Currency | None = Field(
        None, description='An ISO code such as "GBP". Needed unless the table states it.'
    )
    year: CalendarYear | None = Field(
        None, description="The year in which it was spent. By default, the study's."
    )
    price_year: CalendarYear | None = Field(
        None,
        description="The year of the prices of a typed sum. By default, the year it was spent.",
    )
    source: str | None = Field(None, description="A citation, for the report.")

    @model_validator(mode="after")
    def _every_key_used(self) -> Self:
        if self.price_year and not typed_sum(dict(self)):
            raise ValueError("`price_year` is for a typed sum. A table is at each year's prices")
        if not (self.file or self.dataset):
            for key in sorted(self.model_fields_set & {*_FROM_TABLE} - {"source"}):
                raise ValueError(
                    f"`{key}` is for reading a `file` or a `dataset`, and here is none"
                )
        return self

    def entry(self) -> DataEntry:
        shared = DataEntry.model_fields.keys() - {"year"}
        return DataEntry(**{key: getattr(self, key) for key in shared})


_ByAgeSex = Annotated[dict[str, float | dict[str, float]], Tag("<table>")]
Share = Annotated[
    Annotated[float, Tag("<>")]
    | Annotated[float, Tag("<text>")]
    | _ByAgeSex
    | Annotated[DataEntry, Tag("<entry>")],
    Discriminator(_form),
]
Gap = Annotated[
    Annotated[float, Tag("<>")]
    | Annotated[Literal["from-norms"], Tag("<text>")]
    | _ByAgeSex
    | Annotated[DataEntry, Tag("<entry>")],
    Discriminator(_form),
]


class Attribution(Section):
    """How much of the gain since the baseline year is the health sector's."""

    pL: Share = Field(description="The sector's share of the gain in longevity, from 0 to 1.")
    pH: Share = Field(description="The sector's share of the gain in HRQoL, from 0 to 1.")
    hrqol_gap: Gap = Field(description="HRQoL today, less HRQoL in the baseline year.")
    method: Method = Field("person-years", description="How pL is applied.")
    discount_rate: float = Field(0.0, description='Used by "deaths-averted" alone; 0 to 0.2.')

    @field_validator("pL", "pH", "hrqol_gap", "discount_rate")
    @classmethod
    def _in_range(cls, value: Any, info: ValidationInfo) -> Any:
        if isinstance(value, float | dict):
            values = ByAgeSex.of(value).values if isinstance(value, dict) else np.array(value)
            check_range(str(info.field_name), values, RANGES[str(info.field_name)])
        return value


class Published(Section):
    """Someone else's results, to print beside ours. The keys follow summary.json."""

    name: str = Field(description='A short name: "Rand 2026".')
    source: str | None = Field(None, description="The full citation.")
    notes: list[str] = Field([], description="What a reader of the comparison must be told.")
    system: dict[str, Any] = Field({}, description="For example, `{ cost_per_qaly = 31850 }`.")
    valuation: dict[str, Any] = Field({}, description="Likewise, for the valuation.")
    decision: dict[str, Any] = Field({}, description="Likewise, for the decision.")

    def figures(self) -> dict[str, Any]:
        return self.model_dump(exclude={"name", "source", "notes"}, exclude_defaults=True)

    @model_validator(mode="after")
    def _has_values(self) -> Self:
        if not self.figures():
            raise ValueError("give at least one figure, such as `system.cost_per_qaly`")
        return self
