"""Running a study: its sections, then its scenarios, then the comparison with published figures."""

from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

from sysqaly.sensitivity import Track, untracked
from sysqaly.study import published
from sysqaly.study.notices import Notice
from sysqaly.study.results import Results, jsonable
from sysqaly.study.sections.countries import run_countries
from sysqaly.study.sections.decision import run_decision
from sysqaly.study.sections.system import run_system
from sysqaly.study.sections.valuation import run_valuation
from sysqaly.study.study import Study, check_is_study
from sysqaly.study.sweeping import sweep_table, sweep_warnings

_OWN_KEYS = {
    "system": {"attribution", "expenditure", "baseline_expenditure", "data"},
    "valuation": {"valuation"},
    "decision": {"decision"},
    "countries": {"countries", "attribution", "expenditure", "baseline_expenditure", "data"},
}


def run(study: Study, *, executor: Executor | None = None, track: Track = untracked) -> Results:
    """Compute every section that the study has. Nothing is written; see `save`.

    The draws of a study with [countries] go to the `executor`, if there is one.
    `track` wraps the steps of each long job, as `rich.progress.track` does.

    Example:
        >>> import sysqaly
        >>> results = sysqaly.run(sysqaly.load_study("uk-2022"))
        >>> [warning.code for warning in results.warnings]
        ['spending-year']
    """
    check_is_study(study)
    study = replace(study, loader=study.loader.afresh())
    results = _sections(study, executor, track)
    scenarios = {name: _scenario(results, name, executor, track) for name in study.spec.scenarios}
    return replace(
        results,
        scenarios=scenarios,
        published=published.compare(study, results.summary()),
        inputs=tuple(study.loader.used.values()),
    )


def _sections(study: Study, executor: Executor | None, track: Track) -> Results:
    sections = study.spec.sections()
    system = run_system(study, track) if "system" in sections else None
    estimate = system.estimate if system else None
    valuation = run_valuation(study, estimate, track) if "valuation" in sections else None
    decision = run_decision(study, system, valuation, track) if "decision" in sections else None
    countries = run_countries(study, executor, track) if "countries" in sections else None
    results = Results(study, system, valuation, decision, countries)
    warnings = [warning for section in results.sections().values() for warning in section.warnings]
    sweeps = {}
    for name, axes in study.spec.sweeps.items():
        with study.at("sweeps", name):
            sweeps[name] = sweep_table(study, axes)
            warnings += sweep_warnings(study, axes)
    return replace(results, sweeps=sweeps, warnings=tuple(dict.fromkeys(warnings)))


def _scenario(base: Results, name: str, executor: Executor | None, track: Track) -> Results:
    """Only the sections that the scenario sets or moves, and the warnings that are its own."""
    results = _sections(base.study.scenario(name), executor, track)
    stated = {key: jsonable(section.summary()) for key, section in base.sections().items()}
    same = [
        key
        for key, section in results.sections().items()
        if _adds_nothing(jsonable(section.summary()), stated.get(key))
    ]
    unchanged = [key for key in same if not _OWN_KEYS[key] & base.study.spec.scenarios[name].keys()]
    own = [warning for warning in results.warnings if warning not in base.warnings]
    if len(same) == len(results.sections()) and not results.sweeps:
        own.append(Notice("scenario-no-effect", "This scenario changes none of the results."))
    return replace(results, warnings=tuple(own), **dict.fromkeys(unchanged))  # type: ignore[arg-type]


def _adds_nothing(found: Any, stated: Any) -> bool:
    """Whether two summaries agree, apart from the analyses that a scenario leaves out."""
    if isinstance(found, dict) and isinstance(stated, dict):
        return all(_adds_nothing(value, stated.get(key)) for key, value in found.items())
    if isinstance(found, list) and isinstance(stated, list) and len(found) == len(stated):
        return all(map(_adds_nothing, found, stated))
    return found in (None, [], stated)
