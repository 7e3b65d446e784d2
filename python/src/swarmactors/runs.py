"""Reads a run's file as pandas tables."""

import os
import subprocess
import tempfile
import warnings
from collections import defaultdict
from pathlib import Path

import pandas as pd

from swarmactors.tool import SwarmError, find_tool


def read_run(path: str | os.PathLike[str]) -> pd.DataFrame:
    """A row for each moving body in each tick: t, name, kind, x, y, heading, vx and vy. A real body that was not seen has NaN."""
    table = _export(path, "csv")

    # The export puts an apostrophe before a name that a spreadsheet would run as a formula.
    table["name"] = table["name"].str.replace(r"^'(?=\s*[=+\-@])", "", regex=True)
    return table


def read_controls(path: str | os.PathLike[str]) -> pd.DataFrame:
    """A row for each tick in which a simulated wheelchair was steered: t, joystick_v, joystick_w, v, w and sideways."""
    return _export(path, "controls")


def _export(path: str | os.PathLike[str], kind: str) -> pd.DataFrame:
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "run.csv"
        command = [*find_tool(), "export", "--format", kind, "--out", str(table), "--", os.fspath(path)]
        result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace")
        if result.returncode != 0:
            raise SwarmError(result.stderr.strip() or f"swarm export ended with status {result.returncode}.")
        for line in result.stderr.splitlines():
            if ": warning: " in line:
                warnings.warn(line, stacklevel=3)

        # A car may be called NA or 007.
        types = defaultdict(lambda: "float64", name="str", kind="str")
        return pd.read_csv(table, dtype=types, keep_default_na=False, na_values=[""])
