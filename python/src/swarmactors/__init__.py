"""Drive a simulated wheelchair through a crowd from Python. Importing this package registers its Gymnasium ids."""

import gymnasium

from swarmactors.benchmark import serve
from swarmactors.env import WheelchairEnv
from swarmactors.protocol import Description, State
from swarmactors.rewards import Reward, progress_reward
from swarmactors.runs import read_controls, read_run
from swarmactors.tool import SwarmError

__all__ = [
    "Description",
    "Reward",
    "State",
    "SwarmError",
    "WheelchairEnv",
    "progress_reward",
    "read_controls",
    "read_run",
    "serve",
]

_ENTRY_POINT = "swarmactors.env:WheelchairEnv"

# The scenes of `swarm benchmark`.
_SCENES = {
    "CircleCrossing-v1": "circle-crossing-v1",
    "CircleCrossingSeen-v1": "circle-crossing-seen-v1",
    "Corridor-v1": "corridor-v1",
    "CrossFlow-v1": "cross-flow-v1",
    "Door-v1": "door-v1",
    "Hall-v1": "hall-v1",
    "UnawareCrowd-v1": "unaware-crowd-v1",
}

gymnasium.register("SwarmActors/Wheelchair-v1", _ENTRY_POINT)
for _name, _scenario in _SCENES.items():
    gymnasium.register(f"SwarmActors/{_name}", _ENTRY_POINT, kwargs={"scenario": _scenario})
