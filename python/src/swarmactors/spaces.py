"""Converts between the protocol's values and Gymnasium's arrays."""

import math
from typing import Literal

import numpy as np
from gymnasium.spaces import Box
from numpy.typing import ArrayLike, NDArray

from swarmactors.protocol import Command, Description, State

Array = NDArray[np.float32]
ObservationKind = Literal["state", "lidar"]

# The bound of every observed value but the scan, in m, m/s or rad/s. Bodies that are further away are left out.
_BOUND = 100.0
_OWN_VALUES = 7
_VALUES_PER_BODY = 5


class Observations:
    """
    An observation is in the chair's frame. It begins with the goal (ahead, left), the chair's velocity (ahead, left, turn) and
    the rider's joystick (v, w). Then `lidar` has the scan, and `state` has the nearest bodies, each as (ahead, left, velocity
    ahead, velocity left, radius). Whatever is missing is zero.
    """

    def __init__(self, description: Description, kind: ObservationKind, nearest: int) -> None:
        self._kind = kind
        self._nearest = nearest
        if kind == "state" and nearest >= 0:
            low, high = [-_BOUND] * (_VALUES_PER_BODY * nearest), [_BOUND] * (_VALUES_PER_BODY * nearest)
        elif kind == "state":
            raise ValueError(f"nearest is {nearest}, but must be 0 or more.")
        elif kind == "lidar" and (lidar := description.get("lidar")):
            low, high = [0.0] * lidar["beams"], [lidar["range"]] * lidar["beams"]
        elif kind == "lidar":
            raise ValueError('This wheelchair has no lidar. Add one, as with settings={"wheelchair.lidar": {"beams": 360}}.')
        else:
            raise ValueError(f'observation is {kind!r}, but must be "state" or "lidar".')
        self.space = Box(np.array([-_BOUND] * _OWN_VALUES + low, np.float32), np.array([_BOUND] * _OWN_VALUES + high, np.float32))

    def of(self, state: State) -> Array:
        chair = state["chair"]
        x, y = chair["x"], chair["y"]
        cos, sin = math.cos(chair["heading"]), math.sin(chair["heading"])
        goal_x, goal_y = state["goal"] or (x, y)
        scale = 1 / max(1, math.hypot(goal_x - x, goal_y - y) / _BOUND)
        dx, dy = (goal_x - x) * scale, (goal_y - y) * scale
        values = [dx * cos + dy * sin, dy * cos - dx * sin, chair["v"], chair["sideways"], chair["w"]]
        values += (joystick["v"], joystick["w"]) if (joystick := state.get("joystick")) else (0.0, 0.0)
        if self._kind == "lidar":
            return np.concatenate((np.array(values, dtype=np.float32), state["scan"]))

        bodies = sorted(state["bodies"], key=lambda body: math.hypot(body["x"] - x, body["y"] - y))
        for body in bodies[: self._nearest]:
            dx, dy, vx, vy = body["x"] - x, body["y"] - y, body["vx"], body["vy"]
            if math.hypot(dx, dy) < _BOUND:
                values += (dx * cos + dy * sin, dy * cos - dx * sin, vx * cos + vy * sin, vy * cos - vx * sin, body["radius"])
        values += [0.0] * (_OWN_VALUES + _VALUES_PER_BODY * self._nearest - len(values))
        return np.array(values, dtype=np.float32)


class Actions:
    """An action is two shares of the chair's limits, from -1 to 1: forwards, and turning or (if holonomic) moving left."""

    def __init__(self, description: Description) -> None:
        self._speed = description["max_speed"]
        self._turn = description["max_turn_rate"]
        self._is_holonomic = description["holonomic"]
        self.space = Box(-1, 1, shape=(2,), dtype=np.float32)

    def to_command(self, action: ArrayLike) -> tuple[float, float, float]:
        """v, w and sideways."""
        values = np.asarray(action, dtype=np.float64)
        first, second = values.tolist() if values.shape == (2,) else (math.nan, math.nan)
        if not math.isfinite(first + second):
            raise ValueError(f"The action is {action!r}, but must be two finite numbers. The episode is unchanged.")
        if self._is_holonomic:
            return first * self._speed, 0.0, second * self._speed
        return first * self._speed, second * self._turn, 0.0

    def of(self, command: Command) -> Array:
        second = command.get("sideways", 0) / self._speed if self._is_holonomic else command["w"] / self._turn
        return np.array([command["v"] / self._speed, second], dtype=np.float32).clip(-1, 1)
