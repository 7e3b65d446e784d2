"""Checks a study's statistics against SciPy, its dataset against the BIDS schema, and its markers with liblsl."""

import csv
import ctypes
import itertools
import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from bidsschematools import schema, validator
from scipy import optimize, stats
from statsmodels.stats.multitest import multipletests
from test_tables import six_digits, swarm

from swarmactors.tool import find_tool

SCENE = "{rate: 20, wheelchair: {start: [0, -1], goal: [0, 0.5]}, cars: [{name: red, start: [1.5, 1], goals: [1.5, 0]}]}"


def run_study(folder, groups, speeds, participants):
    (folder / "scene.yaml").write_text(SCENE)
    factors = [{"name": "g", "between": True, "levels": groups}, {"name": "v", "vary": "wheelchair.speed", "levels": speeds}]
    protocol = {"name": "pilot", "scenario": "scene.yaml", "factors": factors, "measures": ["time", "mean_speed"]}
    (folder / "protocol.yaml").write_text(json.dumps(protocol))
    swarm("study", "run", folder / "protocol.yaml", "--participants", participants, "--out", folder / "study")
    swarm("study", "report", folder / "study", "--stats", folder / "stats.csv")
    swarm("study", "export", folder / "study", "--out", folder / "trials.csv")
    return pd.read_csv(folder / "trials.csv"), pd.read_csv(folder / "stats.csv")


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    return folder, *run_study(folder, ["x", "y"], [0.5, 0.51, 0.53], 10)


def interval(cdf, low, high):
    return [low if cdf(low) < share else optimize.brentq(lambda at: cdf(at) - share, low, high) for share in (0.975, 0.025)]  # noqa: B023


# Times are whole ticks, so they have ties.
@pytest.mark.parametrize("measure", ["time", "mean_speed"])
def test_pairs(study, measure):
    _, trials, results = study
    ours = results.query("measure == @measure and kind == 'difference'").set_index("term")
    cells = {key: cell.sort_values("participant")[measure].to_numpy() for key, cell in trials.groupby(["g", "v"])}

    for (first, a), (second, b) in itertools.combinations(cells.items(), 2):
        if first[0] == second[0]:
            changes = (b - a).round(9)
            test, size, count, freedom = stats.ttest_rel(b, a), changes.mean() / changes.std(ddof=1), 5, 4
            exact = stats.wilcoxon(changes, method=stats.PermutationMethod())
            approximate = stats.wilcoxon(changes, method="asymptotic")
        elif first[1] == second[1]:
            test, count, freedom = stats.ttest_ind(b, a, equal_var=False), 2.5, 8
            size = stats.ttest_ind(b, a).statistic / np.sqrt(count)
            exact = stats.mannwhitneyu(b, a, method=stats.PermutationMethod())
            approximate = stats.mannwhitneyu(b, a, method="asymptotic", use_continuity=False)
        else:
            continue
        row = ours.loc[f"{second[0]}, v {second[1]} \u2212 {first[0]}, v {first[1]}"]
        t = size * np.sqrt(count)
        bounds = interval(lambda shift: np.nan_to_num(stats.nct.cdf(t, freedom, shift)), t - 5 - abs(t), t + 5 + abs(t))  # noqa: B023
        assert [row.t, row.p, row["size"]] == pytest.approx([test.statistic, test.pvalue, size], rel=5e-7, abs=1e-12)
        assert [row.size_low, row.size_high] == six_digits(list(bounds / np.sqrt(count)))
        assert [row.rank_statistic, row.rank_p, row.rank_p_approximate] == six_digits(
            [exact.statistic, exact.pvalue, approximate.pvalue]
        )
    assert len(ours) == 9
    assert list(ours.p_holm) == six_digits(list(multipletests(ours.p, method="holm")[1]))
    assert list(ours.rank_p_holm) == six_digits(list(multipletests(ours.rank_p, method="holm")[1]))


def test_effects(study):
    _, trials, results = study
    effects = results.query("kind == 'effect'")

    for row in effects.itertuples():
        first, second = row.df1 * row.epsilon, row.df2 * row.epsilon
        bounds = np.array(interval(lambda value: stats.ncf.cdf(row.f, first, second, value), 0, 100 + 10 * row.f * first))  # noqa: B023
        assert [row.size_low, row.size_high] == six_digits(list(bounds / (bounds + first + second + 1)))
    assert list(effects.p_holm) == six_digits(list(multipletests(effects.p, method="holm")[1]))
    friedman = stats.friedmanchisquare(*trials.pivot_table("time", "participant", "v").to_numpy().T)
    ours = effects.query("measure == 'time' and term == 'v'").iloc[0]
    assert [ours.rank_statistic, ours.rank_p_approximate] == six_digits(list(friedman))


def test_three_groups_and_an_exact_friedman_test(tmp_path):
    trials, results = run_study(tmp_path, ["x", "y", "z"], [0.5, 0.505, 0.51], 5)

    ours = results.query("measure == 'mean_speed'").set_index("term")
    scores = trials.pivot_table("mean_speed", ["g", "participant"], "v")
    kruskal = stats.kruskal(*(group for _, group in scores.mean(axis=1).groupby("g")))
    assert [ours.rank_statistic["g"], ours.rank_p["g"]] == six_digits(list(kruskal))
    friedman = stats.permutation_test(
        scores.to_numpy().T,
        lambda *levels, axis: (stats.rankdata(levels, axis=0).sum(axis) ** 2).sum(0),
        permutation_type="samples",
        alternative="greater",
    )
    assert ours.rank_p["v"] == six_digits(friedman.pvalue)


def faults_of(dataset):
    """What the specification's schema has against the names, sidecars and channels of a dataset."""
    rules = schema.load_schema()
    faults = list(validator.validate_bids(str(dataset))["path_tracking"])
    fields = [field for rule in rules.rules.sidecars.motion.values() for field in rule.fields.items()]
    required = [name for name, rule in fields if (rule if isinstance(rule, str) else rule["level"]) == "required"]
    columns = [rules.objects.columns[key] for key in rules.rules.tabular_data.motion.motionChannels.initial_columns]
    for motion in dataset.rglob("*_motion.tsv"):
        faults += [name for name in required if name not in json.loads(motion.with_suffix(".json").read_text())]
        channels = pd.read_csv(str(motion).replace("_motion.tsv", "_channels.tsv"), sep="\t", quoting=csv.QUOTE_NONE)
        for column, name in zip(columns, channels, strict=False):
            if name != column.name or not set(channels[name]) <= set(column.get("enum", channels[name])):
                faults.append(name)
        if pd.read_csv(motion, sep="\t", header=None, dtype=float).shape[1] != len(channels):
            faults.append("columns")
    return faults


@pytest.mark.filterwarnings("ignore")
def test_the_dataset_fits_the_bids_schema_and_a_broken_one_does_not(study):
    folder, trials, _ = study
    swarm("study", "export", folder / "study", "--format", "bids", "--out", folder / "bids")

    assert faults_of(folder / "bids") == []
    motion = next(iter(sorted((folder / "bids").rglob("*_motion.tsv"))))
    assert len(motion.read_text().splitlines()) == trials.ticks[0] + 1
    channels = Path(str(motion).replace("_motion.tsv", "_channels.tsv"))
    channels.write_text(channels.read_text().replace("POS", "PLACE"))
    motion.with_suffix(".json").write_text('{"TaskName": "pilot"}')
    stray = shutil.copy(channels, motion.parent / "sub-P01_run-one_channels.tsv")
    assert faults_of(folder / "bids") == [str(stray), "SamplingFrequency", "type"]


@pytest.mark.skipif(sys.platform != "linux", reason="needs conda-forge's liblsl on Linux")
def test_markers_reach_a_lab_streaming_layer_inlet(tmp_path, monkeypatch):
    (tmp_path / "lsl.cfg").write_text("[ports]\nIPv6 = disable\n[multicast]\nResolveScope = machine\nListenAddress = 127.0.0.1\n")
    monkeypatch.setenv("LSLAPICFG", str(tmp_path / "lsl.cfg"))
    monkeypatch.setenv("LSL_LIBRARY", library := str(Path(sys.prefix) / "lib" / "liblsl.so"))
    (tmp_path / "scene.yaml").write_text(SCENE)
    (tmp_path / "protocol.yaml").write_text("{name: lsl, scenario: scene.yaml, conditions: [a], markers: {lsl: true}}")
    monkeypatch.setenv("LD_PRELOAD", str(Path(sys.prefix) / "lib" / "libstdc++.so.6"))
    lsl = ctypes.CDLL(library)
    lsl.lsl_create_inlet.restype = ctypes.c_void_p
    lsl.lsl_pull_sample_str.restype = ctypes.c_double
    command = [*find_tool(), "study", "run", tmp_path / "protocol.yaml", "--participants", "9999", "--out", tmp_path / "study"]

    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as tool:
        try:
            info, text, wait = ctypes.c_void_p(), ctypes.c_char_p(), ctypes.c_double(60)
            assert lsl.lsl_resolve_byprop(ctypes.byref(info), 1, b"type", b"Markers", 1, wait) == 1
            inlet = ctypes.c_void_p(lsl.lsl_create_inlet(info, 10, 0, 0))
            time = lsl.lsl_pull_sample_str(inlet, ctypes.byref(text), 1, wait, None)
            lsl.lsl_destroy_inlet(inlet)
        finally:
            tool.kill()

    marker = json.loads(text.value)
    assert (marker["event"] in ("trial_start", "trial_stop"), marker["lsl_time"]) == (True, time)
