"""The JSON Lines protocol of `swarm env`. Lengths are metres, angles radians and times seconds."""

import base64
import json
from typing import IO, Any, NotRequired, TypedDict, cast

import numpy as np
from numpy.typing import NDArray

from swarmactors.tool import SwarmError


class Chair(TypedDict):
    x: float
    y: float
    heading: float
    v: float
    w: float
    sideways: float


class Body(TypedDict):
    name: str
    kind: str
    x: float
    y: float
    vx: float
    vy: float
    radius: float


class Command(TypedDict):
    v: float
    w: float
    sideways: NotRequired[float]


class State(TypedDict):
    """The reply to a reset or a step."""

    t: float
    chair: Chair
    goal: list[float] | None
    bodies: list[Body]
    done: bool
    scan: NotRequired[NDArray[np.float32]]
    joystick: NotRequired[Command]
    suggestion: NotRequired[Command]
    outcome: NotRequired[str]
    fault: NotRequired[str]
    reason: NotRequired[str]
    digest: NotRequired[str]
    metrics: NotRequired[dict[str, float]]


class Shape(TypedDict):
    """All that is within the radius of the polygon. A disc has one corner."""

    corners: list[list[float]]
    radius: float


class Lidar(TypedDict):
    beams: int
    fov: float
    range: float
    at: list[float]


class Description(TypedDict):
    """What stays the same throughout an episode."""

    scenario: str
    seed: int
    step: float
    duration: float
    max_speed: float
    reverse_speed: float
    max_turn_rate: float
    max_accel: float
    holonomic: bool
    rider: bool
    outline: Shape
    lidar: NotRequired[Lidar]
    walls: list[list[list[float]]]
    obstacles: list[Shape]


class Connection:
    """Requests and replies over two streams. Each method raises EOFError if the other side has gone."""

    def __init__(self, replies: IO[bytes], requests: IO[bytes]) -> None:
        self._replies = replies
        self._requests = requests
        self._is_waiting = False

    def reset(self, seed: int | None = None) -> State:
        return cast(State, self._ask(json.dumps({"op": "reset", "seed": seed})))

    def step(self, v: float, w: float, sideways: float = 0.0) -> State:
        # This is several times faster than json.dumps.
        return cast(State, self._ask(f'{{"op":"step","v":{v!r},"w":{w!r},"sideways":{sideways!r}}}'))

    def describe(self) -> Description:
        return cast(Description, self._ask('{"op":"describe"}'))

    def _ask(self, request: str) -> dict[str, Any]:
        # Ctrl-C in a notebook may have left the last reply unread.
        if self._is_waiting:
            self._replies.readline()
        try:
            self._requests.write(f"{request}\n".encode())
            self._is_waiting = True
            self._requests.flush()
        except OSError as error:
            raise EOFError from error

        line = self._replies.readline()
        self._is_waiting = False
        if not line.startswith(b"{") or not line.endswith(b"\n"):
            raise EOFError
        reply: dict[str, Any] = json.loads(line.decode())
        if "error" in reply:
            raise SwarmError(reply["error"])
        if scan := reply.get("scan"):
            reply["scan"] = np.frombuffer(base64.b64decode(scan), "<f4") if isinstance(scan, str) else np.array(scan, np.float32)
        return reply
