from fractions import Fraction
from itertools import pairwise, permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import qmc

from sysqaly import InputError
from sysqaly.decision import Strategies, acceptability, compare, evppi, incremental_analysis


def analysed(*points):
    """The statuses and ICERs, in the order given."""
    names = [f"s{i}" for i in range(len(points))]
    table = incremental_analysis(Strategies(names, *zip(*points, strict=True)))
    table = table.set_index("strategy").loc[names]
    return " ".join(table["status"]), list(table["icer"].dropna())


def test_c_difficile_screening():
    costs = [57336.01, 57541.25, 57642.26, 57934.07, 58072.11, 58665.78, 57814.65]
    effects = [12.939964, 13.014064, 13.038912, 13.096626, 13.112858, 13.128333, 13.046279]
    costs += [57887.48, 58018.63, 58081.79, 58634.20]
    effects += [12.997066, 13.065041, 13.102971, 13.110057]
    statuses, icers = analysed(*zip(costs, effects, strict=True))
    assert statuses == "ND ND ND ND ND ND ED D D D D"
    assert icers == pytest.approx([2769.77, 4065.12, 5056.14, 8504.19, 38363.17], abs=0.01)


def test_frontier_traps():
    assert analysed((5, 1), (1, 3), (9, 2)) == ("D ND D", [])
    assert analysed((0, 0), (30, 1), (70, 2), (120, 3), (125, 5)) == ("ND ED ED ED ND", [25])
    expected = {(100, 1): "D", (100, 2): "ND", (50, 1.5): "ND"}
    for order in permutations(expected):
        assert analysed(*order) == (" ".join(expected[point] for point in order), [100])
    for effects in ((0.1, 0.2, 0.3), (0.2, 0.3, 0.4)):
        assert analysed(*zip((0, 100, 200), effects, strict=True))[0] == "ND ED ND"


def test_identical_strategies_tie_and_share():
    twins = Strategies("ABC", [[0, 0], [0.3, 0.3], [0.1 + 0.2, 0.3]], [[0, 0], [1, 2], [1, 2]])
    assert list(incremental_analysis(twins)["tied_with"][1:]) == ["C", "B"]
    assert twins.optimal(10) == ["B", "C"]
    assert list(acceptability(twins, 10).probability_optimal[0]) == [0, 0.5, 0.5]


def test_two_way_verdicts():
    assert compare(-100, 0.1, 20_000)[:2] == ("dominant", None)
    assert compare(100, -0.1, 20_000)[:2] == ("dominated", None)
    assert compare(-5000, -0.1, 20_000).adopt
    assert not compare(-1000, -0.1, 20_000).adopt


@pytest.mark.parametrize("effects", [[1], 1, [1, np.nan, 2], [1, None, 2]])
def test_effects_are_never_broadcast_or_blank(effects):
    with pytest.raises(InputError, match="effect"):
        Strategies("ABC", [1, 2, 3], effects)


@settings(max_examples=300)
@given(
    st.lists(st.tuples(st.integers(-9, 9), st.integers(0, 9)), min_size=1, max_size=7), st.data()
)
def test_the_frontier_is_what_is_best_at_some_threshold(points, data):
    points = data.draw(st.permutations(points))
    cuts = {Fraction(c - d, e - f) for c, e in points for d, f in points if e > f and c > d}
    edges = [0, *sorted(cuts), 1000]
    between = [Fraction(a + b) / 2 for a, b in pairwise(edges)]
    best = {max(points, key=lambda p: value * p[1] - p[0]) for value in between}
    statuses = analysed(*((cost * 0.7, effect * 0.1) for cost, effect in points))[0].split()
    assert {point for point, status in zip(points, statuses, strict=True) if status == "ND"} == best


@pytest.mark.parametrize("ties", [False, True])
@pytest.mark.parametrize("count", [1, 2, 5])
def test_acceptability_agrees_with_the_slow_twin(ties, count):
    generator = np.random.default_rng(count)
    costs, effects = generator.normal(0, 3, (2, count, 9000))
    if ties:
        costs, effects = costs.round(), effects.round()
    thresholds = [4, 0, 0.5, 1, 1, 2, 1000]
    found = acceptability(Strategies(range(count), costs, effects), thresholds)
    for i, threshold in enumerate(thresholds):
        net = threshold * effects - costs
        best = net == net.max(axis=0)
        assert found.probability_optimal[i] == pytest.approx((best / best.sum(0)).mean(1))
        assert found.expected_loss[i] == pytest.approx((net.max(0) - net).mean(1))


def test_expected_losses():
    found = acceptability(Strategies("AB", np.zeros((2, 2)), [[10, 0], [0, 8]]), 1)
    assert (list(found.expected_loss[0]), found.evpi[0]) == ([4, 5], 4)


def against_nothing(cost, effect):
    return Strategies("AB", [0 * effect, cost + 0 * effect], [0 * effect, effect])


def test_value_of_information():
    a, b = qmc.MultivariateNormalQMC([0, 0], seed=0).random(2**16).T
    for draws, threshold, expected in (
        (against_nothing(0, 1 + a - 2 * b), 1, [0.479811, 0.083315, 0.395593]),
        (against_nothing(1500 + 600 * b, 0.1 + 0.04 * a), 20_000, [197.797, 129.536, 67.983]),
    ):
        found = [
            acceptability(draws, threshold).evpi,
            *(evppi(draws, x, threshold) for x in (a, b)),
        ]
        assert np.ravel(found) == pytest.approx(expected, rel=0.03)
    assert acceptability(draws, 20_000).probability_optimal[0, 1] == pytest.approx(0.691462, 0.005)
    assert evppi(against_nothing(4, (2 * a) ** 2), a, 1) == pytest.approx(1.935766, rel=0.01)
    product = against_nothing(0, a * b)
    assert evppi(product, [a, b], 1) == pytest.approx(1 / np.pi, rel=0.02)
    assert evppi(product, a, 1) < 0.01


def test_the_cea_command(cli, write):
    path = write("t.csv", 'Strategy,Cost (£),QALYs\nOld,"£1,000",2\nNew,"£6,000",2.5\n')
    found = cli("cea", path, "--threshold", "20,000", "--json").json
    assert found["strategies"][1]["icer"] == 10_000
    assert found["thresholds"][0]["optimal"] == ["New"]
    path = write("t.csv", "draw,strategy,cost,effect\n1,A,0,10\n2,B,0,8\n2,A,0,0\n1,B,0,0\n")
    assert cli("cea", path, "--threshold=1", "--json").json["thresholds"][0]["evpi"] == 4
    assert "50%" in cli("cea", path, "--threshold=1").out


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("strategy,cost,effect\nA,1,1\nB,2,\n", "row 3, under 'effect': it is blank"),
        ("strategy,cost,effect\nA,1,1\nA,2,2\n", "row 3: A appears twice"),
        ("strategy,draw,cost,effect\nA,1,1,1\nA,2,1,1\nB,1,2,2\n", "B has no row for draw 2"),
        ("strategy,cost,dalys\nA,1,1\nB,2,2\n", "needs the columns"),
    ],
)
def test_bad_tables(cli, write, text, message):
    assert message in cli("cea", write("t.csv", text), "--threshold=1").error
