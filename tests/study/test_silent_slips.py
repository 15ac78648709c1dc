"""Slips that would give a plausible wrong number, if nothing said so."""

import numpy as np
import pytest

import sysqaly

UNDATED = ('currency = "GBP"\nyear = 2022\n', 'currency = "GBP"\n')
FROM_FILE = ("amount = 277e9", 'file = "spent.csv"')
LIFE_TABLE = "age,mx\n0,0.03\n1-44,0.002\n45-84,0.03\n85+,0.25\n"


def run(path, **changes):
    return sysqaly.run(sysqaly.load_study(path, changes))


def said(results):
    return {warning.code: warning.message for warning in results.warnings}


def test_a_typed_sum_keeps_its_year(study_file):
    path = study_file("[scenarios.earlier]\nyear = 2019\ndata.population.dataset = 'x'", *UNDATED)
    study = sysqaly.load_study(path)
    assert study.scenario("earlier").spec.expenditure.year == 2022
    assert study.with_changes({"year": 2019}).spec.expenditure.year == 2022
    assert study.with_changes({"year": 2019, "amount": 225e9}).spec.expenditure.year is None


def test_baseline_spending_at_later_prices(study_file):
    path = study_file("[baseline_expenditure]\namount = 14e9\nprice_year = 2024")
    results = run(path)
    assert results.summary()["system"]["baseline_expenditure"] == pytest.approx(14e9 / 1.1053)
    assert not results.warnings
    assert "is for 1948" in said(run(path, baseline_year=2019))["baseline-spending-year"]


def test_spending_at_other_prices_is_still_that_years_spending(cli, study_file):
    path = study_file("", "amount = 277e9", "amount = 306e9\nprice_year = 2024")
    results = run(path)
    system = results.summary()["system"]
    assert (system["expenditure_year"], system["price_year"]) == (2022, 2024)
    assert not results.warnings
    back = sysqaly.load_study(path, {"price_year": 2022})
    needed = sysqaly.solve(back, "expenditure", 20_000).value
    assert run(path, price_year=2022, amount=needed).system.estimate.cost_per_qaly == (
        pytest.approx(20_000)
    )
    arguments = ["--set", "price_year=2022", "--for", "expenditure", "--cost-per-qaly", 20_000]
    assert "billion at 2024 prices" in cli("solve", path, *arguments).out


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("year,spending\n2022,$277bn\n", "in dollars, but the currency is GBP"),
        ("year,spending\n2022,€277bn\n", "in EUR, but"),
        ("year,spending\n2021,£270bn\n2022,€277bn\n", "row 3.*in EUR, and not in GBP"),
        ("year,spending (billion dollars)\n2022,277\n", "in dollars"),
        ("year,spending (CHF billion)\n2022,277\n", "in CHF"),
        ("Health accounts in US dollars\n\nyear,spending\n2022,277e9\n", "in USD"),
        ("year,spending at 2007 prices\n2022,277e9\n", "constant prices"),
        ("Real terms\n\nyear,spending\n2022,277e9\n", "constant prices"),
        ("year,spending (% of GDP)\n2022,0.11\n", "too little"),
    ],
)
def test_tables_of_spending_that_are_refused(study_file, write, table, cause):
    write("spent.csv", table)
    with pytest.raises(sysqaly.InputError, match=cause):
        run(study_file("", *FROM_FILE))


@pytest.mark.parametrize(
    ("table", "currency"),
    [
        ("year,spending\n2022,$277bn\n", "AUD"),
        ("ALL PROVIDERS\n\nyear,CHE (£ billion)\n2022,277\n", "GBP"),
        ("Current prices; see sheet 2 for real terms\n\nyear,spending\n2022,277e9\n", "GBP"),
    ],
)
def test_tables_of_spending_that_are_sound(study_file, write, table, currency):
    write("spent.csv", table)
    system = run(study_file("", *FROM_FILE, '"GBP"', f'"{currency}"')).summary()["system"]
    assert (system["expenditure"], system["currency"]) == (277e9, currency)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"expenditure.scale": 1000}, "`scale` is for reading a `file`"),
        ({"data.gdp": {"dataset": "gdp", "year": 2020}}, "needed is for 2022"),
        ({"expenditure": {"dataset": "health-spending", "price_year": 2020}}, "for a typed sum"),
        ({"country": "England"}, "part of a country"),
    ],
)
def test_settings_that_would_be_ignored(study_file, changes, cause):
    with pytest.raises(sysqaly.InputError, match=cause):
        run(study_file(), **changes)


def test_another_countrys_prices(study_file, write):
    write("prices.csv", "country,year,deflator\nGermany,2022,100\nGermany,2024,112\n")
    entry = {"file": "prices.csv", "area": "Germany"}
    warned = said(run(study_file(), price_year=2024, deflator=entry))
    assert "`data.deflator` is for Germany" in warned["countries-differ"]


@pytest.mark.parametrize(
    ("female", "male", "codes"),
    [
        (17e6, 17e6, set()),
        (34e6, 34e6, {"population-size"}),
        (34e6, 34e3, {"population-sexes"}),
    ],
)
def test_a_population_of_the_wrong_size(study_file, write, female, male, codes):
    write("people.csv", f"age,female,male\n0-39,{female},{male}\n40+,{female},{male}\n")
    assert said(run(study_file(), population="people.csv")).keys() == codes


def test_a_scenario_that_changes_nothing(study_file, write):
    write("then.csv", LIFE_TABLE)
    path = study_file(
        "[uncertainty.parameters]\npL = { distribution = 'uniform', low = 0.2, high = 0.6 }\n"
        "[scenarios.later]\nbaseline_year = 1960\n[scenarios.less]\nattribution.pL = 0.4"
    )
    scenarios = run(path, baseline_life_table="then.csv").scenarios
    assert "scenario-no-effect" in said(scenarios["later"])
    assert "scenario-no-effect" not in said(scenarios["less"])


@pytest.mark.parametrize(
    ("changes", "vary", "message"),
    [
        ({"pL": {"0-64": 0.6, "65+": 0.4}}, {"pL": [0.2, 0.4]}, "one number for everyone"),
        ({"baseline_life_table": "then.csv"}, {"baseline_year": [1950, 1960]}, "the same"),
        ({}, {"expenditure": [250, 320]}, "With expenditure = 250: .* implausibly low"),
        ({}, {"discount_rate": [0, 0.03]}, "has no effect"),
    ],
)
def test_what_a_sweep_does_to_a_sound_study(study_file, write, changes, vary, message):
    write("then.csv", LIFE_TABLE)
    study = sysqaly.load_study(study_file(), changes)
    with pytest.warns(UserWarning, match=message):
        sysqaly.sweep(study, vary)
    for place in ("sweeps.mine", "sensitivity.ranges"):
        before = sysqaly.run(study).warnings
        assert len(sysqaly.run(study.with_changes({place: vary})).warnings) == len(before) + 1


def test_a_swept_baseline_in_wartime(cli):
    cli("init", "korea.toml", "--country", "KOR", "--set", "baseline_year=1960")
    outcome = cli("sweep", "korea.toml", "--vary", "baseline_year=1950,1960", "--out", "s.csv")
    assert "With baseline_year = 1950" in outcome.err


def test_a_countrys_own_settings_are_shown(cli, tmp_path):
    own = "countries.overrides.KEN.attribution.pL=0.3"
    arguments = ["--set", 'include=["Kenya", "Peru"]', "--set", own, "--set", "draws=1000"]
    outcome = cli("run", "world-2020", *arguments, "--out", "out")
    report = (tmp_path / "out/report.md").read_text(encoding="utf-8")
    for text in (outcome.out, report):
        assert "pL 0.5, pH 0.5" in text
        assert "Kenya: attribution.pL = 0.3" in text
    assert "Kenya\\*†" in report
    assert "Peru\\*†" not in report


def test_one_figure_is_never_used_for_every_year(write):
    write("now.csv", LIFE_TABLE)
    years = {"include": ["Kenya"], "years": [2010, 2020]}
    assert "same-table" in said(run("world-2020", **years, life_table="now.csv"))
    assert "same-table" not in said(run("world-2020", **years))
    with pytest.raises(sysqaly.InputError, match="KEN would apply to every year"):
        run("world-2020", **years, overrides={"KEN": {"expenditure": {"amount": 4e11}}})


def test_an_assumption_by_age_from_python(uk):
    by_age = sysqaly.ByAgeSex.of({"0-64": 0.6, "65+": 0.4})
    assert np.array_equal(uk.with_changes({"pL": by_age}).assumptions()["pL"].values, by_age.values)
    with pytest.raises(sysqaly.InputError, match="ByAgeSex.of"):
        uk.health_system().estimate(pL={"0-64": 0.6, "65+": 0.4}, pH=0.5, hrqol_gap=0.2)


@pytest.mark.parametrize(
    "call",
    [
        lambda: sysqaly.run("uk-2022"),
        lambda: sysqaly.sweep("uk-2022", {"pL": [0.5]}),
        lambda: sysqaly.solve("uk-2022", "pL", 25_000),
        lambda: sysqaly.save(sysqaly.load_study("uk-2022"), "out"),
        lambda: sysqaly.figures.ladder(sysqaly.load_study("uk-2022")),
    ],
)
def test_the_wrong_first_argument(call):
    with pytest.raises(sysqaly.InputError, match="first argument must be"):
        call()
