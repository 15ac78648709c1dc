"""The study file, format 1."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from sysqaly.errors import listing
from sysqaly.inputs.years import parse_period
from sysqaly.readers.options import Year
from sysqaly.study.schema.common import CalendarYear, Country, DataEntry, Section
from sysqaly.study.schema.countries import CountriesSection
from sysqaly.study.schema.decision import DecisionSection
from sysqaly.study.schema.sensitivity import (
    LadderSection,
    SensitivitySection,
    UncertaintySection,
    Values,
)
from sysqaly.study.schema.system import Attribution, Data, Expenditure, Published, typed_sum
from sysqaly.study.schema.valuation import ValuationSection

__all__ = ["FORMAT", "DataEntry", "Section", "StudyFile"]

FORMAT = 1
_FOR_ONE_COUNTRY = {"valuation", "decision", "sensitivity", "sweeps", "ladder", "published"}


class StudyFile(Section):
    """A sysqaly study."""

    format: Literal[1] = Field(description="The version of this file format.")
    title: str | None = Field(None, description="The report's title. By default, the file's name.")
    country: Country | None = Field(
        None, description="A name or an ISO code. It picks the area from files that have several."
    )
    year: Year | None = Field(None, description="The year whose QALYs are counted.")
    baseline_year: Year | None = Field(
        None, description="The year that stands for life without the health sector."
    )
    price_year: CalendarYear | None = Field(
        None, description="The year of the prices in the results. By default, the expenditure's."
    )
    data: Data = Data()
    expenditure: Expenditure | None = None
    baseline_expenditure: Expenditure | None = Field(
        None, description="Spending in the baseline year. If given, it is subtracted."
    )
    attribution: Attribution | None = None
    valuation: ValuationSection | None = None
    decision: DecisionSection | None = None
    countries: CountriesSection | None = None
    uncertainty: UncertaintySection | None = None
    sensitivity: SensitivitySection = SensitivitySection()
    sweeps: dict[str, dict[str, Values]] = Field(
        {}, description='Grids to add to the tables, by name: `{ pL = "0:1:11", pH = [0.2, 0.5] }`.'
    )
    ladder: LadderSection = LadderSection()
    published: Published | None = None
    scenarios: dict[str, dict[str, Any]] = Field({}, description="Any overrides, by name.")

    def sections(self) -> list[str]:
        """Those that will run, by their names in summary.json."""
        if self.countries:
            return ["countries"]
        given = {"system": self.attribution, "valuation": self.valuation, "decision": self.decision}
        return [name for name, section in given.items() if section]

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.sections():
            raise ValueError(
                "there is nothing to run. Add [attribution], [valuation] or [decision]"
            )
        needed = ["population", "life_table"] if self.attribution or self.valuation else []
        if self.attribution:
            needed += ["baseline_life_table"] + ([] if self.countries else ["hrqol"])
            needed += ["baseline_hrqol"] if self.attribution.hrqol_gap == "from-norms" else []
        if missing := [f"`{name}`" for name in needed if getattr(self.data, name) is None]:
            raise ValueError(f"[data] needs {listing(missing)}")
        if self.baseline_expenditure and not self.expenditure:
            raise ValueError("[baseline_expenditure] needs an [expenditure] to be taken from")
        now, then = parse_period(self.year), parse_period(self.baseline_year)
        if now and then and then.first > now.last:
            raise ValueError(f"baseline_year ({then}) is after year ({now})")
        return self

    @model_validator(mode="after")
    def _fit_for_many(self) -> Self:
        if not (given := self.countries):
            return self
        if not self.attribution:
            raise ValueError("[countries] needs an [attribution] section")
        for name in self.model_fields_set & _FOR_ONE_COUNTRY:
            raise ValueError(f"[{name}] is for one country and year, so not beside [countries]")
        places, years = (
            len(given.include) != 1 and not (self.country and not given.include),
            len(given.years) > 1,
        )
        own = {"currency"} if places else set()
        own |= {"year"} if years else set()
        for section in filter(
            None, (self.expenditure, self.baseline_expenditure if places else None)
        ):
            typed = typed_sum(dict(section)) if places or years else None
            for key in filter(None, (typed, *sorted(own & section.model_fields_set))):
                raise ValueError(
                    f"the spending's `{key}` would apply to every country and year. Name a dataset "
                    "or a file, or move it to a country's entry under [countries.overrides]"
                )
        for country, changes in given.overrides.items() if years else ():
            spent = changes.get("expenditure", {})
            if "year" not in changes and (not isinstance(spent, dict) or typed_sum(spent)):
                raise ValueError(
                    f"the spending for {country} would apply to every year. Name a file of years"
                )
        return self
