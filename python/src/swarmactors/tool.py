"""Finds the `swarm` tool."""

import os
import shutil
from pathlib import Path

_HOW_TO_INSTALL = """Install the .NET 10 SDK, and then in a checkout of SwarmActors run
    dotnet pack src/Cli --output artifacts/packages
    dotnet tool install SwarmActors --global --source artifacts/packages
If the tool is installed elsewhere, set SWARM_TOOL to its path."""


class SwarmError(RuntimeError):
    """The tool is missing, has refused a request, or has failed."""


def find_tool() -> list[str]:
    """The command that starts the tool: SWARM_TOOL, or else `swarm` on PATH, or else in .NET's folder of global tools."""
    if given := os.environ.get("SWARM_TOOL"):
        if given.endswith(".dll") and Path(given).is_file() and (dotnet := shutil.which("dotnet")):
            return [dotnet, given]
        if found := shutil.which(given):
            return [found]
        raise SwarmError(f"SWARM_TOOL is {given}, which cannot be run. Give the path of swarm, or of swarm.dll.")

    if found := shutil.which("swarm") or shutil.which("swarm", path=Path.home() / ".dotnet" / "tools"):
        return [found]
    raise SwarmError(f"The swarm tool was not found. {_HOW_TO_INSTALL}")
