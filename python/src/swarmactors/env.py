"""The Gymnasium environment."""

import json
import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ParamSpec, TypeVar

import gymnasium

from swarmactors.process import EnvProcess
from swarmactors.protocol import Description, State
from swarmactors.rendering import Image, Renderer
from swarmactors.rewards import Reward, progress_reward
from swarmactors.spaces import Actions, Array, ObservationKind, Observations
from swarmactors.tool import SwarmError

# The seeds of `swarm benchmark` are above this, so that no policy is trained on them by chance.
_MAX_DRAWN_SEED = 1_000_000_000

_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")


class WheelchairEnv(gymnasium.Env[Array, Array]):
    """
    A scenario whose wheelchair you drive. Each environment has a `swarm env` process of its own.

    Args:
        scenario: A scenario file, or the name of a built-in or of a benchmark's scene.
        observation: "state" for the `nearest` bodies, or "lidar" for the scan. See `swarmactors.spaces`.
        reward: A function of the protocol's states before and after a step.
        step: Seconds for which each action holds; unless given, the benchmark scene's, or 0.1.
        settings: Changes to the scenario, such as {"wheelchair.max_speed": 0.5}.
        out: A folder in which each episode is recorded.
        suggest: A built-in controller, such as "mpc", whose action is given as info["suggestion"].
        plugins: Assemblies with behaviours or assists of your own.
    """

    metadata: dict[str, Any] = {"render_modes": ["rgb_array"], "render_fps": 10}  # noqa: RUF012

    def __init__(
        self,
        scenario: str | os.PathLike[str] = "hall-v1",
        *,
        observation: ObservationKind = "state",
        nearest: int = 5,
        reward: Reward = progress_reward,
        step: float | None = None,
        settings: Mapping[str, object] | None = None,
        out: str | os.PathLike[str] | None = None,
        suggest: str | None = None,
        plugins: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] = (),
        render_mode: str | None = None,
    ) -> None:
        if render_mode not in (None, "rgb_array"):
            raise ValueError(f'render_mode is {render_mode!r}, but must be "rgb_array" or None.')

        plugins = [plugins] if isinstance(plugins, str | os.PathLike) else plugins
        options = [("step", step), ("out", out), ("suggest", suggest), *(("plugin", plugin) for plugin in plugins)]
        options += [("set", f"{key}={_to_yaml(value)}") for key, value in (settings or {}).items()]
        self._process = EnvProcess([*(f"--{name}={value}" for name, value in options if value is not None), "--", f"{scenario}"])
        try:
            description = self.describe()
            self._observations = Observations(description, observation, nearest)
            if messages := self._process.new_messages():
                warnings.warn(messages, stacklevel=2)
        except BaseException:
            self.close()
            raise

        self._actions = Actions(description)
        self._reward = reward
        self._state: State | None = None
        self._renderer: Renderer | None = None
        self.observation_space = self._observations.space
        self.action_space = self._actions.space
        self.render_mode = render_mode
        self.metadata = {**self.metadata, "render_fps": max(1, round(1 / description["step"]))}

    @property
    def state(self) -> State:
        """The newest reply of the protocol, in the room's frame."""
        if self._state is None:
            raise gymnasium.error.ResetNeeded("No episode has begun. Call reset first.")
        return self._state

    @property
    def pid(self) -> int:
        """The id of its `swarm env` process."""
        return self._process.pid

    def describe(self) -> Description:
        """The wheelchair's limits, its outline and its lidar, and the walls and obstacles of this episode."""
        return self._call(self._process.connection.describe)

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Array, dict[str, Any]]:
        """A seed that is given is the scenario's own, as in `swarm env`. The seeds of later episodes are drawn from it."""
        super().reset(seed=seed)
        seed = int(self.np_random.integers(_MAX_DRAWN_SEED)) if seed is None else seed
        self._state = self._call(self._process.connection.reset, seed)
        self._renderer = None
        return self._observations.of(self._state), {"seed": seed, **self._info(self._state)}

    def step(self, action: Array) -> tuple[Array, float, bool, bool, dict[str, Any]]:
        before = self.state
        self._state = state = self._call(self._process.connection.step, *self._actions.to_command(action))
        outcome = state.get("outcome")
        if outcome == "failed":
            raise SwarmError(f"The episode has failed: {state['reason']}. {self._process.new_messages()}".strip())

        terminated = outcome in ("arrived", "collision")
        truncated = state["done"] and not terminated
        return self._observations.of(state), self._reward(before, state), terminated, truncated, self._info(state)

    def render(self) -> Image | None:  # type: ignore[override]
        if self.render_mode is None:
            return None
        self._renderer = self._renderer or Renderer(self.describe(), self.state)
        return self._renderer.draw(self.state)

    def close(self) -> None:
        self._process.close()

    def _info(self, state: State) -> dict[str, Any]:
        info: dict[str, Any] = {"suggestion": self._actions.of(state["suggestion"])} if "suggestion" in state else {}
        if state["done"]:
            info |= {key: state.get(key, "") for key in ("outcome", "fault", "digest", "metrics")}
            info["is_success"] = state["outcome"] == "arrived"
        return info

    def _call(self, request: Callable[_Parameters, _Result], *args: _Parameters.args, **kwargs: _Parameters.kwargs) -> _Result:
        if self._process.is_closed:
            raise SwarmError("This environment is closed. Make a new one.")
        try:
            return request(*args, **kwargs)
        except EOFError:
            raise self._process.failure() from None


def _to_yaml(value: object) -> str:
    """JSON is YAML. NumPy's numbers and arrays become plain ones, paths become text, and None becomes `none`."""
    if value is None:
        return "none"
    return json.dumps(value, ensure_ascii=False, default=lambda other: other.tolist() if hasattr(other, "tolist") else str(other))
