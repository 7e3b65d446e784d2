"""Measures an environment's steps, resets and memory. It reads the tool's memory from /proc, so it needs Linux."""

import statistics
import time
from pathlib import Path
from typing import Any

import gymnasium as gym
import numpy as np

import swarmactors

WARM_UP_SECONDS = 10
SECONDS = 10
EPISODES = 10_000

# The circle crossing with one tick to a step, in which every car decides.
STATE: dict[str, Any] = {
    "id": "SwarmActors/CircleCrossing-v1",
    "step": 0.1,
    "settings": {"rate": 10, "wheelchair.lidar": None, "crowds[0].behaviour.period": 0.1},
}

# Five guarded cars and a chair with an outline in a room, with ten ticks to a step and 360 beams.
LIDAR: dict[str, Any] = {
    "id": "SwarmActors/Hall-v1",
    "observation": "lidar",
    "settings": {"rate": 100, "crowds[0].count": 5, "crowds[0].behaviour": "pedestrian"},
}


def measure(env: gym.Env[Any, Any], seconds: float) -> tuple[float, list[float]]:
    """Drives straight. Returns the steps in a second, with the time of the resets included, and the seconds of each reset."""
    action = np.array([1, 0], dtype=np.float32)
    steps = 0
    resets: list[float] = []
    started = time.perf_counter()
    while (before := time.perf_counter()) - started < seconds or not resets:
        env.reset()
        resets.append(time.perf_counter() - before)
        is_done = False
        while not is_done:
            _, _, terminated, truncated, _ = env.step(action)
            is_done = terminated or truncated
            steps += 1
    return steps / (before - started), resets


def resident_megabytes(pid: int | str) -> float:
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith("VmRSS")) / 1024


def main() -> None:
    for name, arguments in (("state", STATE), ("lidar", LIDAR)):
        with gym.make(**arguments) as env:
            cold, _ = measure(env, WARM_UP_SECONDS)
            rate, resets = measure(env, SECONDS)
        median, p99 = 1000 * statistics.median(resets), 1000 * statistics.quantiles(resets, n=100)[-1]
        print(f"{name}: {rate:,.0f} steps/s ({cold:,.0f} in the first {WARM_UP_SECONDS} s); reset {median:.2f} ms, p99 {p99:.2f}")

    with swarmactors.WheelchairEnv("circle-crossing-v1", step=0.25) as crossing:
        for episode in range(1, EPISODES + 1):
            measure(crossing, seconds=0)
            if episode % (EPISODES // 5) == 0:
                tool, python = resident_megabytes(crossing.pid), resident_megabytes("self")
                print(f"after {episode:,} episodes: the tool has {tool:.0f} MB, and Python {python:.0f} MB")


if __name__ == "__main__":
    main()
