"""A reward is a function of the states before and after a step."""

import math
from collections.abc import Callable

from swarmactors.protocol import State

Reward = Callable[[State, State], float]

_OUTCOME_REWARDS = {"arrived": 10.0, "collision": -10.0}
_COST_PER_SECOND = 0.1


def progress_reward(before: State, after: State) -> float:
    """1 for each metre gained towards the goal, -0.1 for each second, 10 for arriving and -10 for a collision."""
    gained = _distance_to_goal(before) - _distance_to_goal(after)
    return gained - _COST_PER_SECOND * (after["t"] - before["t"]) + _OUTCOME_REWARDS.get(after.get("outcome", ""), 0.0)


def _distance_to_goal(state: State) -> float:
    goal = state["goal"]
    return math.hypot(goal[0] - state["chair"]["x"], goal[1] - state["chair"]["y"]) if goal else 0.0
