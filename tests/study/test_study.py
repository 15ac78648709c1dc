import pytest

import sysqaly


def system_of(path, **changes):
    return sysqaly.run(sysqaly.load_study(path, changes)).summary()["system"]


def test_the_uk_scenarios(uk_results):
    scenarios = {name: each["system"] for name, each in uk_results.summary()["scenarios"].items()}
    assert scenarios["Government spending only"]["expenditure"] == pytest.approx(258e9)
    assert scenarios["Spending in 2022"]["expenditure"] == pytest.approx(277e9)
    assert scenarios["No HRQoL gap"]["attributable_qalys"] == pytest.approx(3.809e6, rel=0.003)


def test_a_scenario_merges_tables_and_replaces_data_entries(study_file):
    path = study_file(
        '[scenarios.a]\nexpenditure = { amount = 1e9 }\ndata.hrqol = { dataset = "uk-1993" }',
        'dataset = "england-2018"',
        'dataset = "england-2018", children = 1.0',
    )
    spec = sysqaly.load_study(path).scenario("a").spec
    assert (spec.expenditure.amount, spec.expenditure.currency) == (1e9, "GBP")
    assert spec.data.hrqol.children is None


def test_a_fault_in_a_scenario_names_it(study_file):
    with pytest.raises(sysqaly.InputError, match="line 22, scenario 'b'.*pH is 2"):
        sysqaly.load_study(study_file("[scenarios.b]\nattribution.pH = 2"))


def test_assumptions_by_age_and_sex(study_file, write):
    write("pl.csv", "age,female,male\n0-64,0.6,0.6\n65+,0.4,0.4\n")
    inline = system_of(study_file(), pL={"0-64": 0.6, "65+": 0.4})
    from_file = system_of(study_file(), pL={"file": "pl.csv"})
    assert inline["attributable_qalys"] == from_file["attributable_qalys"]
    assert inline["assumptions"]["pL"]["male"][64:66] == [0.6, 0.4]


def test_the_gap_from_a_second_set_of_norms(study_file):
    system = system_of(study_file(), hrqol_gap="from-norms", baseline_hrqol="uk-1993")
    assert system["assumptions"]["hrqol_gap"]["female"][30] == pytest.approx(0.869 - 0.93)


@pytest.mark.parametrize(
    ("written", "amount"),
    [
        ('amount = "£277bn"', 277e9),
        ("per_head = 4000", 4000 * 67_596_281),
        ('share_of_gdp = 0.11\ngdp = "2.5 trillion"', 275e9),
        ('share_of_gdp = 0.1\ngdp = { dataset = "gdp" }', 252.64e9),
        ('dataset = "health-spending"', 277e9),
    ],
)
def test_the_forms_of_expenditure(study_file, written, amount):
    system = system_of(study_file("", "amount = 277e9", written))
    assert system["expenditure"] == pytest.approx(amount)


def test_price_year_and_baseline_spending(study_file):
    path = study_file("[baseline_expenditure]\namount = 10e9\nyear = 2008")
    system = system_of(path, price_year=2024)
    net = 277e9 * 1.1053 - 10e9 * 110.53 / 73.89
    assert system["cost_per_qaly"] == pytest.approx(net / system["attributable_qalys"])


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"life_table.year": 1948, "baseline_life_table.year": 2022}, "tables-swapped"),
        ({"discount_rate": 0.03}, "discount-rate-unused"),
        ({"expenditure.year": 2019}, "spending-year"),
        ({"life_table.year": 2019}, "years-differ"),
        ({"life_table": "japan-life-table"}, "countries-differ"),
        ({"hrqol": "us-2000"}, "borrowed-norms"),
        ({"amount": 277e6}, "spending-per-head"),
        ({"amount": 277e12}, "spending-per-head"),
        ({"life_table": "long.csv"}, "life-expectancy"),
    ],
)
def test_warnings(study_file, write, changes, code):
    write("long.csv", "age,mx\n0,0.001\n1-84,0.001\n85+,0.02\n")
    assert not sysqaly.run(sysqaly.load_study(study_file())).warnings
    results = sysqaly.run(sysqaly.load_study(study_file(), changes))
    assert code in [warning.code for warning in results.warnings]
