"""Checks the tool's statistics against SciPy and statsmodels, and its Parquet files against Arrow."""

import itertools
import subprocess

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.formula.api import ols
from statsmodels.stats.anova import AnovaRM, anova_lm

from swarmactors.tool import find_tool


def swarm(*arguments):
    subprocess.run([*find_tool(), *map(str, arguments)], check=True, capture_output=True)


def six_digits(expected):
    return pytest.approx(expected, rel=5e-7, abs=0)


def statistics_of(runs, folder, metric="time"):
    runs.to_csv(folder / "runs.csv", index=False)
    swarm("report", folder / "runs.csv", "--by", "a", "--by", "b", "--metric", metric, "--stats", folder / "stats.csv")
    return pd.read_csv(folder / "stats.csv").set_index("term")


def draw(cells):
    runs = pd.DataFrame(cells, columns=["participant", "a", "b"])
    noise = np.random.default_rng(1).normal(size=len(runs)) * (1 + runs.a / 3)
    return runs.assign(seed=1, outcome="arrived", time=(10 + 0.3 * runs.a + (runs.b == "y") + noise).round(6))


def epsilon_of(scores):
    covariance = np.cov(scores, rowvar=False)
    centred = covariance - covariance.mean(0) - covariance.mean(1)[:, None] + covariance.mean()
    return np.trace(centred) ** 2 / ((len(centred) - 1) * (centred**2).sum())


@pytest.mark.parametrize("metric", ["time", "least_gap"])
def test_the_tutorials_repeated_design(tmp_path_factory, tmp_path, metric):
    sweep = tmp_path_factory.getbasetemp() / "sweep.csv"
    factors = {"crowds.oncoming.count": "a", "timeline.stop.for": "b"}
    varied = ["--vary", "crowds.oncoming.count=0,3,6", "--vary", "timeline.stop.for=1,3"]
    swarm("sweep", "sudden-stop", "--seeds", "1..12", *varied, "--out", sweep)
    runs = pd.read_csv(sweep).rename(columns=factors)[["seed", "a", "b", "outcome", metric]]

    ours = statistics_of(runs, tmp_path, metric)

    theirs = AnovaRM(runs, metric, "seed", within=["a", "b"]).fit().anova_table
    for term, row in theirs.rename(index={"a:b": "a \u00d7 b"}).iterrows():
        assert list(ours.loc[term, ["f", "df1", "df2", "p_uncorrected"]]) == six_digits(list(row))
    cells = runs.pivot_table(metric, "seed", ["a", "b"])
    by_a = runs.pivot_table(metric, "seed", "a")
    epsilon = epsilon_of(by_a)
    assert ours.p["a"] == six_digits(stats.f.sf(theirs["F Value"]["a"], 2 * epsilon, 22 * epsilon))
    slopes = [stats.linregress(by_a.columns, row).slope for row in by_a.to_numpy()]
    assert list(ours.loc["a, linear", ["estimate", "p"]]) == six_digits([np.mean(slopes), stats.ttest_1samp(slopes, 0).pvalue])
    assert ours.p["a, quadratic"] == six_digits(stats.ttest_1samp(by_a @ [1, -2, 1], 0).pvalue)
    paired = stats.ttest_rel(cells[6, 3], cells[0, 1])
    difference = ours.loc["a 6, b 3 \u2212 a 0, b 1", ["t", "p", "ci_low", "ci_high"]]
    assert list(difference) == six_digits([paired.statistic, paired.pvalue, *paired.confidence_interval()])
    assert ours.sd["a 3, b 1"] == six_digits(cells[3, 1].std())


def test_unequal_groups(tmp_path):
    groups = enumerate(itertools.product([0, 2, 6], "xy"))
    runs = draw([(f"P{group}-{n}", a, b) for group, (a, b) in groups for n in range(4 + group)])

    ours = statistics_of(runs, tmp_path)

    theirs = anova_lm(ols("time ~ C(a, Sum) * C(b, Sum)", runs).fit(), typ=3)
    for term, (_, row) in zip(["a", "b", "a \u00d7 b"], theirs.iloc[1:4].iterrows(), strict=True):
        size = row.sum_sq / (row.sum_sq + theirs.sum_sq["Residual"])
        assert list(ours.loc[term, ["f", "p", "partial_eta_squared"]]) == six_digits([row.F, row["PR(>F)"], size])
    welch = stats.ttest_ind(runs.query("a == 6 and b == 'y'").time, runs.query("a == 0 and b == 'x'").time, equal_var=False)
    assert list(ours.loc["a 6, y \u2212 a 0, x", ["t", "df2", "p"]]) == six_digits([welch.statistic, welch.df, welch.pvalue])


def test_one_factor_between_and_one_within(tmp_path):
    runs = draw([(f"P{a}-{n}", a, b) for a in [0, 2, 6] for n in range(5 + a) for b in "xy"])

    ours = statistics_of(runs, tmp_path)

    wide = runs.pivot_table("time", ["participant", "a"], "b").reset_index().assign(change=lambda each: each.y - each.x)
    assert ours.p["a"] == six_digits(stats.f_oneway(*(group.x + group.y for _, group in wide.groupby("a"))).pvalue)
    within = anova_lm(ols("change ~ C(a, Sum)", wide).fit(), typ=3)
    assert [ours.p["b"], ours.p["a \u00d7 b"]] == six_digits(list(within["PR(>F)"][:2]))


def test_parquet_holds_what_the_csv_does(tmp_path):
    swarm("run", "sudden-stop", "--label", "participant=P1", "--out", tmp_path / "run.db")
    for kind in ("folder", "parquet"):
        swarm("export", tmp_path / "run.db", "--format", kind, "--out", tmp_path / kind)

    tables = sorted((tmp_path / "folder").glob("*.csv"))
    assert len(tables) == 13
    for table in tables:
        parquet = pd.read_parquet(tmp_path / "parquet" / f"{table.stem}.parquet")
        text = {name: str for name in parquet if not pd.api.types.is_numeric_dtype(parquet[name])}
        csv = pd.read_csv(table, dtype=text)
        pd.testing.assert_frame_equal(
            parquet.fillna(dict.fromkeys(text, "")), csv.fillna(dict.fromkeys(text, "")), check_dtype=False, atol=1e-6
        )
