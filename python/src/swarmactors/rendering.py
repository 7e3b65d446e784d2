"""Draws an episode from above, with NumPy alone."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from swarmactors.protocol import Description, State

Image = NDArray[np.uint8]

_SIZE = 512

# Metres around what is drawn.
_MARGIN = 0.8

_FLOOR = (250, 250, 250)
_FIXED = (110, 118, 130)
_CHAIR = (30, 40, 55)
_BODY = (40, 110, 210)
_GOAL = (40, 160, 90)
_SCAN = (225, 60, 50)


class Renderer:
    """The view is fixed for one episode. It holds the walls, or on an open floor all that is there in the first state drawn."""

    def __init__(self, description: Description, state: State) -> None:
        self._description = description
        ends = [end for wall in description["walls"] for end in wall]
        bodies = [[body["x"], body["y"]] for body in state["bodies"]]
        chair = [state["chair"]["x"], state["chair"]["y"]]
        points = np.array(ends or [*bodies, chair, state["goal"] or chair])
        self._centre = (points.min(axis=0) + points.max(axis=0)) / 2
        self._scale = _SIZE / (np.ptp(points, axis=0).max() + 2 * _MARGIN)
        self._background = np.full((_SIZE, _SIZE, 3), _FLOOR, dtype=np.uint8)
        for wall in description["walls"]:
            self._fill(self._background, wall, 1.5 / self._scale, _FIXED)
        for obstacle in description["obstacles"]:
            self._fill(self._background, obstacle["corners"], obstacle["radius"], _FIXED)
        if state["goal"]:
            self._fill(self._background, [state["goal"]], 7 / self._scale, _GOAL)

    def draw(self, state: State) -> Image:
        image = self._background.copy()
        for body in state["bodies"]:
            self._fill(image, [[body["x"], body["y"]]], body["radius"], _BODY)

        outline = self._description["outline"]
        self._fill(image, _from_chair(state, outline["corners"]), outline["radius"], _CHAIR)
        self._fill(image, _from_chair(state, [[0.0, 0.0], [0.25, 0.0]]), 1.5 / self._scale, _FLOOR)
        if lidar := self._description.get("lidar"):
            ranges = state["scan"]
            angles = lidar["fov"] * (np.arange(lidar["beams"]) / lidar["beams"] - 0.5)
            hits = (np.column_stack([np.cos(angles), np.sin(angles)]) * ranges[:, None] + lidar["at"])[
                ranges < np.float32(lidar["range"])
            ]
            for column, row in self._to_pixels(_from_chair(state, hits)).astype(int):
                image[max(0, row - 1) : max(0, row + 2), max(0, column - 1) : max(0, column + 2)] = _SCAN
        return image

    def _to_pixels(self, points: ArrayLike) -> NDArray[np.float64]:
        return np.asarray((np.asarray(points) - self._centre) * [self._scale, -self._scale] + _SIZE / 2)

    def _fill(self, image: Image, corners: ArrayLike, radius: float, colour: Sequence[int]) -> None:
        """Fills all within a radius of a convex polygon, a segment or a point."""
        points = self._to_pixels(corners)
        reach = max(radius * self._scale, 0.7)
        left, top = np.floor(points.min(axis=0) - reach).clip(0, _SIZE).astype(int)
        right, bottom = np.ceil(points.max(axis=0) + reach + 1).clip(0, _SIZE).astype(int)
        rows, columns = np.mgrid[top:bottom, left:right]
        is_near = np.zeros(rows.shape, dtype=bool)
        sides = np.zeros(rows.shape)
        for (x, y), (dx, dy) in zip(points, np.roll(points, -1, axis=0) - points, strict=True):
            along = (((columns - x) * dx + (rows - y) * dy) / max(dx * dx + dy * dy, 1e-9)).clip(0, 1)
            is_near |= np.hypot(columns - x - along * dx, rows - y - along * dy) <= reach
            sides += np.sign((columns - x) * dy - (rows - y) * dx)
        image[top:bottom, left:right][is_near | (np.abs(sides) == len(points))] = colour


def _from_chair(state: State, points: ArrayLike) -> NDArray[np.float64]:
    """From the chair's frame to the room's."""
    chair = state["chair"]
    cos, sin = np.cos(chair["heading"]), np.sin(chair["heading"])
    return np.asarray(np.asarray(points) @ np.array([[cos, sin], [-sin, cos]]) + [chair["x"], chair["y"]])
