import os
import socket
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

import sysqaly
from sysqaly import datasets

FEW = ["Kenya", "JPN", "Peru", "Malawi", "DEU", "India"]


def world(**changes):
    return sysqaly.load_study("world-2020", {k.replace("__", "."): v for k, v in changes.items()})


def codes(summary):
    return {warning["code"] for warning in summary["warnings"]}


def test_every_country_has_an_estimate_and_a_peaceful_baseline(results_of):
    summary = results_of("world-2020").summary()
    rows = {row["country"]: row for row in summary["countries"]}
    assert len(rows) == 187
    assert all(0.1 < row["attributable_qalys_per_head"] < 0.4 for row in rows.values())
    assert all(row["cost_per_qaly"] or row["reason"] for row in rows.values())
    assert sum(bool(row["cost_per_qaly_international"]) for row in rows.values()) == 26
    assert (rows["KOR"]["baseline_year"], rows["KEN"]["baseline_year"]) == (1960, 1950)
    assert (rows["USA"]["borrowed_norms"], rows["KEN"]["borrowed_norms"]) == (False, True)
    assert "baseline-crisis" not in codes(summary)
    totals = datasets.dataset("un-population").panel.frame.attrs["totals_2020"]
    assert {code: row["population"] for code, row in rows.items()} == pytest.approx(totals)


def test_a_country_alone_agrees_with_its_row(cli, results_of):
    cli("init", "kenya.toml", "--country", "Kenya", "--year", 2020)
    summary = cli("run", "kenya.toml", "--json", "--no-report").json
    row = next(r for r in results_of("world-2020").summary()["countries"] if r["country"] == "KEN")
    alone = summary["system"]
    assert alone["cost_per_qaly"] == pytest.approx(481.3e9 / row["attributable_qalys"])
    assert row["cost_per_qaly_international"] == pytest.approx(alone["cost_per_qaly"] / 42.82)
    assert row["share_of_gdp_per_head"] == pytest.approx(
        481.3 / 10715.1 / row["attributable_qalys_per_head"]
    )
    assert row["uncertainty"]["cost_per_qaly"] == alone["uncertainty"]["cost_per_qaly"]
    assert codes(summary) == {"borrowed-norms", "pandemic-year", "uk-assumptions"}
    assert "borrowed" in cli("sweep", "kenya.toml", "--vary", "pL=0,1", "--out", "s.csv").err


@pytest.mark.parametrize(
    ("country", "baseline", "crisis"),
    [("KOR", 1950, True), ("CHN", 1960, True), ("KOR", 1960, False), ("CHN", 1950, False)],
)
def test_war_and_famine(cli, country, baseline, crisis):
    cli("init", "s.toml", "--country", country, "--set", f"baseline_year={baseline}")
    assert (
        "baseline-crisis" in codes(cli("run", "s.toml", "--json", "--no-report").json)
    ) == crisis


def test_where_spending_is_not_bundled(cli):
    cli("init", "peru.toml", "--country", "PE", "--year", 2010)
    outcome = cli("run", "peru.toml", "--json", "--no-report")
    assert outcome.json["system"]["cost_per_qaly"] is None
    assert "[expenditure]" in outcome.err
    assert '# currency = "PEN"' in Path("peru.toml").read_text()


def test_what_init_cannot_do(cli):
    assert "Did you mean `Kenya`" in cli("init", "s.toml", "--country", "Kenia").error
    assert "data fetch un" in cli("init", "s.toml", "--country", "Kenya", "--year", 2019).error
    assert not Path("s.toml").exists()


def test_a_failed_country_is_listed_and_the_rest_finish():
    results = sysqaly.run(world(countries__include=["Kenya", "Vatican City State, Holy See"]))
    kenya, vatican = results.summary()["countries"]
    assert kenya["cost_per_qaly"] > 0
    assert "nothing for Holy See" in vatican["reason"]
    assert "country-failed" in codes(results.summary())
    assert sysqaly.verify(sysqaly.save(results, "out")).differences == []


def test_several_years_of_one_country():
    results = sysqaly.run(world(countries__include=["Japan"], countries__years=[1980, 2000, 2020]))
    table = results.to_frame()
    assert table["attributable_qalys_per_head"].is_monotonic_increasing
    assert list(table["cost_per_qaly"].notna()) == [False, False, True]
    assert (sysqaly.save(results, "out") / "figures/qalys_by_year.png").exists()


def test_one_figure_is_never_used_for_every_country(write):
    with pytest.raises(sysqaly.InputError, match="every country"):
        world(expenditure={"amount": 1e9})
    write("people.csv", "age,population\n0-39,100000\n40-79,50000\n80+,5000\n")
    with pytest.raises(sysqaly.InputError, match="does not say that it is for Kenya"):
        sysqaly.run(world(countries__include=FEW, data__population={"file": "people.csv"}))
    with pytest.raises(sysqaly.InputError, match="baseline_year.*For Kenya"):
        sysqaly.run(world(countries__overrides={"KEN": {"baseline_yaer": 1960}}))


def test_processes_give_the_serial_result(cli):
    arguments = ["run", "world-2020", "--set", f"include={FEW}", "--no-report", "--json"]
    assert cli(*arguments, "--jobs", 2).json == cli(*arguments).json


@pytest.fixture
def cluster():
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as started:
        yield started


def test_a_cluster_that_loses_a_worker_gives_the_serial_result(cli, cluster):
    study, lost = world(countries__include=FEW, uncertainty__draws=1_000_000), []
    with Client(cluster, set_as_default=False) as client:

        def kill_a_busy_worker(steps, name):
            while name == "Drawing" and not lost:
                busy = [worker for worker, tasks in client.processing().items() if tasks]
                for pid in client.run(os.getpid, workers=busy[:1]).values() if busy else ():
                    os.kill(pid, 9)
                    lost.append(pid)
            return steps

        results = sysqaly.run(
            study, executor=client.get_executor(pure=False), track=kill_a_busy_worker
        )
    assert lost
    assert results.summary() == sysqaly.run(study).summary()
    arguments = ["run", "world-2020", "--set", f"include={FEW}", "--no-report", "--json"]
    assert cli(*arguments, "--scheduler", cluster.scheduler_address).json == cli(*arguments).json


def test_an_unreachable_scheduler(cli, monkeypatch):
    monkeypatch.setattr("sysqaly.cli.workers._PATIENCE", 1)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        assert "No Dask scheduler answers" in cli("run", "world-2020", "--scheduler", address).error
