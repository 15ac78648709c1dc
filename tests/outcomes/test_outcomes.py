import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad

import sysqaly
from sysqaly import InputError, LifeTable, load_dataset
from sysqaly.outcomes import (
    Shortfall,
    dalys,
    qalys,
    quality_adjusted_life_expectancy,
    rating_scale,
    standard_gamble,
    time_trade_off,
)


def test_utilities():
    assert (standard_gamble(0.1), time_trade_off(25, 40), rating_scale(70)) == (0.9, 0.625, 0.7)
    with pytest.raises(InputError, match="write 0.1"):
        standard_gamble(10)
    with pytest.raises(InputError, match="at least healthy_years"):
        time_trade_off(40, 25)


def test_a_discounted_profile():
    expected = quad(lambda t: (1 if t < 2.5 else 0.4) * 1.035**-t, 0, 10, points=[2.5])[0]
    assert qalys([1, 0.4], [2.5, 7.5], discount_rate=[0, 0.035]) == pytest.approx([5.5, expected])
    with pytest.raises(InputError, match="3 utilities and 1 lengths"):
        qalys([1, 0.5, 0.2], 10)


def test_dalys(uk):
    gbd = load_dataset("gbd-2019")
    assert -np.diff(dalys(gbd, age_at_death=[30, 50]).total) == pytest.approx(19.6)
    asthma = dalys(gbd, disability_weight=[0.133, 0.015], years_with_disability=10).total
    assert -np.diff(asthma) == pytest.approx(1.18)
    later = dalys(gbd, age_at_death=50, years_with_disability=5, discount_rate=0.03)
    assert later.years_of_life_lost == pytest.approx(quad(lambda t: 1.03**-t, 5, 44.6)[0])
    assert dalys(uk.life_table(), age_at_death=0, sex="male").total == pytest.approx(
        79.02, abs=0.05
    )


def test_all_600_published_quality_adjusted_life_expectancies(publishers):
    inputs = publishers / "qale/england_2017_19_qale_inputs.csv"
    table = sysqaly.read_life_table(inputs, closure="truncate")
    norms = sysqaly.read_norms(inputs)
    published = pd.read_csv(publishers / "qale/england_qale_published.csv").head(
        100
    )  # ages 0 to 99
    assert len(published) == 100
    for rate, suffix in ((0, "0"), (0.015, "15"), (0.035, "35")):
        ours = quality_adjusted_life_expectancy(table, norms, discount_rate=rate)[:, :100]
        theirs = published[[f"f_Qx_{suffix}", f"m_Qx_{suffix}"]].to_numpy().T
        assert ours == pytest.approx(theirs, abs=0.005 + 1e-9)


@pytest.mark.parametrize(
    ("expected", "remaining", "weight"),
    [(20, 2, 1.7), (10, 0.5, 1.7), (20, 8, 1.2), (10, 1.5, 1.2), (10, 1.51, 1), (24, 6.01, 1.2)],
)
def test_severity_weights(expected, remaining, weight):
    assert Shortfall(expected, remaining).severity_weight == weight


def test_the_shortfall_command(cli):
    found = cli("shortfall", "--age=60", "--remaining-qalys=2", "--female-share=1", "--json").json
    assert found["expected"] == pytest.approx(12.56, abs=0.1)
    assert (found["absolute"], found["severity_weight"]) == (pytest.approx(10.5, abs=0.1), 1)


@pytest.mark.parametrize(
    ("id_", "values"),
    [
        ("3l-uk", {11111: 1, 11221: 0.760, 12321: 0.329, 33333: -0.594}),
        ("5l-england", {23245: 0.247, 55555: -0.285}),
        ("5l-us", {12345: 0.171, 55555: -0.573}),
        ("5l-japan", {11111: 1, 12345: 0.477, 55555: -0.0255}),
        ("5l-uk", {33333: 0.604, 55555: -0.567}),
    ],
)
def test_eq5d_values(id_, values):
    assert load_dataset(f"eq5d-{id_}").score(values) == pytest.approx([*values.values()], abs=5e-4)


def test_eq5d_columns_in_any_order_and_a_blank(cli, write):
    path = write("a.csv", "id;AD;Pain/discomfort;UA;Self-care;MO\n007;1;2;3;2;1\n008;1;;1;1;1\n")
    assert cli("eq5d", path, "--value-set=eq5d-3l-uk", "--json").json["utilities"] == [0.329, None]
    outcome = cli("eq5d", path, "--value-set=eq5d-3l-uk")
    assert outcome.out.splitlines()[1:] == ["007,1,2,3,2,1,0.329", "008,1,,1,1,1,"]
    assert "1 of 2 rows" in outcome.err


@pytest.mark.parametrize("answer", ["1234", "11141", "1111a", "11011"])
def test_a_bad_eq5d_answer_is_named_by_row(cli, write, answer):
    path = write("a.csv", f"state\n11111\n{answer}\n")
    assert f"a.csv, row 3: state is '{answer}'" in cli("eq5d", path, "--value-set=eq5d-3l-uk").error


def test_a_value_set_of_ones_own(cli, write):
    own = load_dataset("eq5d-3l-uk").to_frame()
    own.assign(decrement=own["decrement"] / 2).to_csv("own.csv", index=False)
    arguments = ["eq5d", write("a.csv", "state\n11221\n"), "--value-set=own.csv", "--json"]
    assert cli(*arguments).json["utilities"] == [0.88]
    own[:-1].to_csv("own.csv", index=False)
    assert "no decrement for anxiety 3" in cli(*arguments).error


def test_life_table_traps():
    ages = ["0", "1-4", *(f"{age}-{age + 4}" for age in range(5, 85, 5)), "85+"]
    flat = LifeTable.from_columns(ages, mx=[0.02] * 19)
    assert flat.life_expectancy[:, 0] == pytest.approx(50, abs=0.01)
    steep = LifeTable.from_columns(ages, mx=[*[0.02] * 17, 0.6045155, 0.7]).survivors[0]
    assert 0.9 < 1 - steep[85] / steep[80] < 1
    none = LifeTable.from_columns(ages, mx=[0.02, 0.02, 0, *[0.02] * 16]).survivors[0]
    assert none[5] == none[10]
    with pytest.raises(InputError, match="85"):
        LifeTable.from_columns(ages, mx=[*[0.02] * 18, 0])
