"""Runs a policy as the controller of `swarm benchmark --command`."""

import contextlib
import sys
from collections.abc import Callable

from numpy.typing import ArrayLike

from swarmactors.protocol import Connection, Description
from swarmactors.spaces import Actions, Array, ObservationKind, Observations


def serve(
    policy: Callable[[Array], ArrayLike],
    *,
    observation: ObservationKind = "state",
    nearest: int = 5,
    on_reset: Callable[[Description], None] | None = None,
) -> None:
    """
    Drives every episode that the benchmark gives, and then returns. Observations and actions are those of `WheelchairEnv`.

    The protocol uses standard input and output. What the policy prints goes to standard error, but print nothing earlier.

    Args:
        on_reset: Called as each episode begins, for a policy that has a memory or needs the chair's limits.
    """
    connection = Connection(sys.stdin.buffer, sys.stdout.buffer)
    with contextlib.redirect_stdout(sys.stderr):
        while True:
            try:
                state = connection.reset()
            except EOFError:
                return

            description = connection.describe()
            observations = Observations(description, observation, nearest)
            actions = Actions(description)
            if on_reset:
                on_reset(description)
            while not state["done"]:
                state = connection.step(*actions.to_command(policy(observations.of(state))))
