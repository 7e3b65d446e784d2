import json
import math
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import gymnasium as gym
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from gymnasium.vector import AutoresetMode

import swarmactors
from swarmactors import SwarmError, WheelchairEnv

ROOM = """
name: room
duration: 3
wheelchair: {start: [0, -1], heading_deg: 90, goal: [0, 0.5], lidar: {beams: 4}}
obstacles: [{at: [-2, 2], size: [1, 1]}]
cars: [{name: "=1+1", start: [2, -1]}, {name: NA, start: [0, 3]}, {name: "007", start: [-2.5, -3]}]
"""
FORWARDS = np.array([1, 0], dtype=np.float32)


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    path = tmp_path_factory.mktemp("a folder") / "room.yaml"
    path.write_text(ROOM)
    return path


@pytest.fixture(scope="module")
def env(room):
    with WheelchairEnv(room, nearest=4, render_mode="rgb_array") as made:
        yield made


def is_running(pid):
    try:
        return "zombie" not in Path(f"/proc/{pid}/status").read_text()
    except OSError:
        return False


def drive(env, action):
    while True:
        result = env.step(action)
        if result[2] or result[3]:
            return result


@pytest.mark.parametrize(("name", "observation"), [("CircleCrossing-v1", "state"), ("Hall-v1", "lidar")])
def test_gymnasiums_checker_passes(name, observation):
    with gym.make(f"SwarmActors/{name}", observation=observation, render_mode="rgb_array") as made:
        check_env(made.unwrapped)


def test_the_ids_are_the_benchmarks_scenes():
    result = subprocess.run([*swarmactors.tool.find_tool(), "benchmark", "--help"], capture_output=True, text=True, check=True)
    listed = result.stdout.split("Only some of ")[1].split(".")[0].replace(",", " ").split()

    assert [
        spec.kwargs["scenario"] for spec in gym.registry.values() if spec.namespace == "SwarmActors" and spec.kwargs
    ] == listed


def test_an_observation_is_in_the_chairs_frame_with_the_nearest_body_first(env):
    observation, info = env.reset(seed=5)

    bodies = [0, -2, 0, 0, 0.15, -2, 2.5, 0, 0, 0.15, 4, 0, 0, 0, 0.15, 0, 0, 0, 0, 0]
    assert observation == pytest.approx([1.5, 0, 0, 0, 0, 0, 0, *bodies], abs=1e-5)
    assert env.state["scan"] == pytest.approx([2.35, 1.85, 3.85, 3.05])
    assert (info["seed"], env.describe()["seed"]) == (5, 5)


@pytest.mark.parametrize(
    ("action", "outcome", "fault", "is_terminated"), [([1, 0], "arrived", "", True), ([0, 0], "duration", "", False)]
)
def test_an_outcome_terminates_or_truncates(env, action, outcome, fault, is_terminated):
    env.reset()

    _, reward, terminated, truncated, info = drive(env, action)

    assert (info["outcome"], info["fault"], terminated, truncated) == (outcome, fault, is_terminated, not is_terminated)
    assert reward == pytest.approx(10 if is_terminated else -0.01, abs=0.1)


def test_a_bad_action_leaves_the_episode_as_it_was(env):
    env.reset()
    for action in ([math.nan, 0], [math.inf, 0], [1, 0, 0], 1):
        with pytest.raises(ValueError, match="must be two finite numbers"):
            env.step(action)

    env.step(FORWARDS)

    assert env.state["t"] == 0.1


def test_the_picture_has_the_bodies_where_they_are(env):
    env.reset()

    image = env.render()

    def colour_at(x, y):
        scale = 512 / (6.7 + 1.6)
        return tuple(image[round(256 - y * scale), round(256 + x * scale)])

    colours = [colour_at(0.2, -1), colour_at(2, -1), colour_at(-2, 2), colour_at(0, 0.5), colour_at(1.85, -1), colour_at(1, 1)]
    assert (image.shape, image.dtype, len(set(colours)), colours[-1]) == ((512, 512, 3), np.uint8, 6, (250, 250, 250))


def test_a_reward_settings_and_a_suggestion_can_be_given_and_the_episode_is_read_back(room, tmp_path):
    settings = {"wheelchair.goal": np.array([0, 1]), "wheelchair.lidar": None, "people": [{"name": "a: b", "start": [0, 0.2]}]}
    with WheelchairEnv(room, reward=lambda _, after: after["t"], settings=settings, suggest="straight", out=tmp_path) as made:
        _, info = made.reset(seed=7)
        _, reward, terminated, _, last = drive(made, info["suggestion"])
        end = made.state

    table = swarmactors.read_run(tmp_path / "room-seed7.db")
    controls = swarmactors.read_controls(tmp_path / "room-seed7.db")
    assert (reward, terminated, last["outcome"], last["fault"]) == (end["t"], True, "collision", "chair")
    assert list(table["name"].unique()) == ["=1+1", "NA", "007", "wheelchair", "a: b"]
    assert list(table[table["kind"] == "wheelchair"].iloc[-1][["t", "y"]]) == [end["t"], end["chair"]["y"]]
    assert (controls["v"].iloc[-1], controls["joystick_v"].isna().all()) == (1, True)


@pytest.mark.parametrize(("mode", "autoreset"), [("sync", AutoresetMode.NEXT_STEP), ("async", AutoresetMode.SAME_STEP)])
def test_vector_environments_reset_on_the_next_step_or_the_same_one(room, mode, autoreset):
    envs = gym.make_vec("SwarmActors/Wheelchair-v1", 2, mode, {"autoreset_mode": autoreset}, scenario=room)
    pids = envs.get_attr("pid")
    assert all(map(is_running, pids))
    envs.reset(seed=1)
    actions = np.array([FORWARDS, [0, 0]])

    observations, _, terminated, _, _ = next(step for _ in range(30) if (step := envs.step(actions))[2].any())
    if autoreset == AutoresetMode.NEXT_STEP:
        assert observations[0, 0] <= 0.3
        observations, *_ = envs.step(actions)
    envs.close()

    assert (list(terminated), observations[0, 0]) == ([True, False], 1.5)
    assert not any(map(is_running, pids))


def test_when_python_is_killed_the_tool_ends_and_keeps_the_episode(room, tmp_path):
    script = f"""
import swarmactors
env = swarmactors.WheelchairEnv({str(room)!r}, out={str(tmp_path)!r})
env.reset(seed=1)
for _ in range(5):
    env.step([1, 0])
print(env.pid, flush=True)
input()
"""
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as python:
        tool = int(python.stdout.readline())
        python.kill()

    deadline = time.monotonic() + 60
    while is_running(tool):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    assert swarmactors.read_run(tmp_path / "room-seed1.db")["t"].max() > 0.5


def test_a_tool_that_dies_is_reported(room):
    with WheelchairEnv(room) as made:
        made.reset()
        os.kill(made.pid, signal.SIGKILL)

        with pytest.raises(SwarmError, match="ended with status -9"):
            made.step(FORWARDS)
        with pytest.raises(SwarmError, match="is closed"):
            made.reset()


def test_bad_input_has_the_tools_own_message(room):
    with pytest.raises(SwarmError, match=r"Did you mean max_speed\?"):
        WheelchairEnv(room, settings={"wheelchair.max_sped": 1})
    with pytest.raises(SwarmError, match=r"missing\.db"):
        swarmactors.read_run("missing.db")


def test_a_missing_tool_says_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.delenv("SWARM_TOOL", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("HOME", str(tmp_path))

    with pytest.raises(SwarmError, match="dotnet tool install SwarmActors"):
        WheelchairEnv()


def test_a_policy_that_prints_is_served_to_the_benchmark(tmp_path):
    script = tmp_path / "policy.py"
    script.write_text("import swarmactors\nswarmactors.serve(lambda observation: print('thinking') or observation[:2])")
    arguments = ["--command", f'"{sys.executable}" "{script}"', "--scenes", "circle-crossing-seen-v1", "--episodes", "2"]

    command = [*swarmactors.tool.find_tool(), "benchmark", *arguments, "--baselines", "none", "--json"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)

    assert json.loads(result.stdout)["results"][0]["success"]["value"] == 1
    assert "thinking" in result.stderr
