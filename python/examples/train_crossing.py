"""
Trains a policy for the circle crossing, whose people do not see the robot, by imitating `mpc` (DAgger). Needs PyTorch.

    python train_crossing.py policy.pt
    swarm benchmark --scenes circle-crossing-v1 --command "python train_crossing.py policy.pt --serve"
"""

import argparse
import itertools
import time

import gymnasium as gym
import numpy as np
import torch
from numpy.typing import NDArray

import swarmactors

Array = NDArray[np.float32]

ROUNDS = 6
STEPS_PER_ROUND = 40_000
UPDATES_PER_ROUND = 2_500
BATCH = 256
PEOPLE = 5


class Policy(torch.nn.Module):
    """Each person passes through one shared network, and the results are pooled, so their order does not matter."""

    def __init__(self) -> None:
        super().__init__()
        self.person = layers(11, 64, 64)
        self.action = layers(64 + 3, 128, 128, 2)

    def forward(self, observations: torch.Tensor) -> torch.Tensor:
        # Everything is turned so that the goal lies along x.
        goal = torch.view_as_complex(observations[:, 0:2].contiguous())
        axis = goal / goal.abs().clamp(min=1e-6)
        velocity = torch.view_as_real(torch.view_as_complex(observations[:, 2:4].contiguous()) / axis)
        own = torch.cat([goal.abs()[:, None] / 4, velocity], dim=1)
        people = observations[:, 7:].reshape(-1, PEOPLE, 5)[:, :, :4].reshape(-1, PEOPLE, 2, 2)
        turned = torch.view_as_real(torch.view_as_complex(people.contiguous()) / axis[:, None, None]).flatten(2)
        distance = turned[:, :, :2].norm(dim=2, keepdim=True)
        near = torch.exp(-distance)
        features = [turned, distance, 3 * near, 3 * near * turned[:, :, :2], own[:, None].expand(-1, PEOPLE, -1)]
        pooled = self.person(torch.cat(features, dim=2)).amax(dim=1)
        return torch.view_as_real(torch.view_as_complex(self.action(torch.cat([pooled, own], dim=1))) * axis)

    def act(self, observation: Array) -> Array:
        with torch.inference_mode():
            return np.asarray(self(torch.from_numpy(observation)[None])[0].clamp(-1, 1))


def layers(*sizes: int) -> torch.nn.Sequential:
    stack = [layer for size in itertools.pairwise(sizes) for layer in (torch.nn.Linear(*size), torch.nn.ReLU())]
    return torch.nn.Sequential(*stack[:-1])


def train(path: str) -> None:
    started = time.monotonic()
    torch.manual_seed(1)
    policy = Policy()
    optimiser = torch.optim.Adam(policy.parameters())
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, max_lr=3e-3, total_steps=ROUNDS * UPDATES_PER_ROUND)
    seen: list[Array] = []
    suggested: list[Array] = []
    with gym.make("SwarmActors/CircleCrossing-v1", suggest="mpc", settings={"wheelchair.lidar": None}) as env:
        observation, info = env.reset(seed=1)
        for round_number in range(ROUNDS):
            # The teacher drives first. Then the policy does, and learns what the teacher would do in its place.
            successes = []
            for _ in range(STEPS_PER_ROUND):
                seen.append(observation)
                suggested.append(info["suggestion"])
                action = policy.act(observation) if round_number > 0 else info["suggestion"]
                observation, _, terminated, truncated, info = env.step(action)
                if terminated or truncated:
                    successes.append(info["is_success"])
                    observation, info = env.reset()

            inputs, targets = torch.from_numpy(np.stack(seen)), torch.from_numpy(np.stack(suggested))
            for _ in range(UPDATES_PER_ROUND):
                batch = torch.randint(len(inputs), (BATCH,))
                optimiser.zero_grad()
                (policy(inputs[batch]) - targets[batch]).norm(dim=1).mean().backward()
                optimiser.step()
                schedule.step()
            driver = "the policy" if round_number > 0 else "the teacher"
            print(
                f"{time.monotonic() - started:.0f} s: {driver} arrived in {np.mean(successes):.1%} of {len(successes)} episodes"
            )
    torch.save(policy.state_dict(), path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", help="where the policy's weights are kept")
    parser.add_argument("--serve", action="store_true", help="instead of training, be the controller of `swarm benchmark`")
    arguments = parser.parse_args()

    # The other core is the simulator's.
    torch.set_num_threads(1)
    if arguments.serve:
        policy = Policy()
        policy.load_state_dict(torch.load(arguments.file))
        swarmactors.serve(policy.act)
    else:
        train(arguments.file)


if __name__ == "__main__":
    main()
