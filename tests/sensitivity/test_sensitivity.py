import numpy as np
import pytest
from scipy import stats

from sysqaly import InputError
from sysqaly.sensitivity import Distribution, Grid, Uncertainty, sobol_indices, summarise

of = Distribution.of
P = np.array([0.001, 0.3, 0.5, 0.975])


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (of("beta", alpha=9, beta=11), stats.beta(9, 11)),
        (of("beta", mean=0.5, sd=0.1), stats.beta(12, 12)),
        (of("gamma", shape=20, rate=100), stats.gamma(20, scale=0.01)),
        (of("gamma", mean=100, sd=20), stats.gamma(25, scale=4)),
        (of("lognormal", median=3, sd_log=0.2), stats.lognorm(0.2, scale=3)),
        (of("normal", mean=1, lower=1 - 3.919928, upper=1 + 3.919928), stats.norm(1, 2)),
        (of("triangular", low=1, mode=2, high=5), stats.triang(0.25, 1, 4)),
        (of("uniform", low=2, high=3), stats.uniform(2, 1)),
        (of("normal", mean=0, sd=1).within(-1, 2, truncate=True), stats.truncnorm(-1, 2)),
    ],
)
def test_quantiles_match_scipy(ours, theirs):
    assert ours.quantile(P) == pytest.approx(theirs.ppf(P), rel=1e-5)


@pytest.mark.parametrize(
    ("family", "true"),
    [
        ("beta", stats.beta(3, 9)),
        ("gamma", stats.gamma(4, scale=50)),
        ("lognormal", stats.lognorm(0.5, scale=3)),
        ("triangular", stats.triang(0.2, 1, 4)),
        ("uniform", stats.uniform(2, 1)),
    ],
)
def test_a_mean_and_interval_recover_the_distribution(family, true):
    fitted = of(family, mean=true.mean(), lower=true.ppf(0.025), upper=true.ppf(0.975))
    assert fitted.quantile(P) == pytest.approx(true.ppf(P), rel=1e-4)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: of("normal", mean=0.5, sd=0.01).within(0, 1), "truncate = true"),
        (lambda: of("normal", mean=50, sd=1).within(0, 1, truncate=True), "under 1%"),
        (lambda: of("gamma", shape=2), "`shape` and `scale`; or `shape` and `rate`"),
        (lambda: of("beta", mean=0.5, sd=0.6), "no beta"),
        (lambda: of("normal", mean=1, lower=0.9, upper=3), "no normal"),
        (lambda: of("uniform", low=2, high=1), "must rise"),
        (lambda: Grid({"a": range(10**5), "b": range(10**5)}), "10,000,000,000 scenarios"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(InputError, match=message):
        build()


THREE = {
    "a": of("beta", alpha=2, beta=5),
    "b": of("gamma", mean=3, sd=2),
    "c": of("normal", mean=0, sd=1),
}


@pytest.mark.parametrize("seed", [0, 7])
def test_the_seed_alone_decides_the_draws(seed):
    many = Distribution("normal", (0, 1), size=3)
    unsure = Uncertainty(THREE | {"d": many}, {("a", "b"): 0.5}, seed)
    whole, pieces = (unsure.propagate(dict, 1000, chunk) for chunk in (1000, 37))
    assert all(np.array_equal(whole[name], pieces[name]) for name in "abcd")
    assert np.array_equal(whole["c"], Uncertainty({"c": THREE["c"]}, seed=seed).sample(1000)["c"])
    assert not np.array_equal(whole["c"], Uncertainty(THREE, seed=seed + 1).sample(1000)["c"])


def test_rank_correlation_keeps_the_margins():
    drawn = Uncertainty(THREE, {("a", "b"): -0.6}).sample(50_000)
    assert stats.spearmanr(drawn["a"], drawn["b"]).statistic == pytest.approx(-0.6, abs=0.01)
    assert (drawn["b"].mean(), drawn["b"].std()) == pytest.approx((3, 2), rel=0.02)
    with pytest.raises(InputError, match="cannot all hold"):
        Uncertainty(THREE, {("a", "b"): 0.9, ("b", "c"): 0.9, ("a", "c"): -0.9})


def test_the_monte_carlo_error_is_the_spread_over_seeds():
    runs = [summarise(Uncertainty(THREE, seed=s).sample(2000)["b"]) for s in range(200)]
    for name in ("mean", "median", "upper"):
        claimed = np.mean([run["monte_carlo_error"][name] for run in runs])
        assert claimed == pytest.approx(np.std([run[name] for run in runs]), rel=0.2)


def test_infinite_draws_count():
    found = summarise(np.array([1.0, 2, 3, np.inf, np.inf]), with_mean=False)
    assert (found["median"], found["upper"]) == (3, np.inf)


def test_sobol_indices_of_the_ishigami_function():
    def ishigami(x):
        return np.sin(x["a"]) * (1 + 0.1 * x["c"] ** 4) + 7 * np.sin(x["b"]) ** 2

    found = sobol_indices(
        ishigami, Uncertainty(dict.fromkeys("abc", of("uniform", low=-np.pi, high=np.pi)))
    )
    assert [found[x]["first"] for x in "abc"] == pytest.approx([0.3139, 0.4424, 0], abs=0.005)
    assert [found[x]["total"] for x in "abc"] == pytest.approx([0.5576, 0.4424, 0.2437], abs=0.005)


def test_an_output_that_does_not_vary_has_no_sobol_ranking():
    assert sobol_indices(lambda x: (x["a"] + 0.1) - x["a"], Uncertainty(THREE), 256) is None
