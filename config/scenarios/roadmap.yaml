# Cars plan their way through a random world, while a trolley is pushed to and fro across it.
name: roadmap
duration: 60

random_obstacles: {discs: 4, boxes: 3}      # another seed gives another world
obstacles:
  - {name: trolley, at: [-2, 0], size: [0.6, 0.4], path: [[2, 0]], loop: true, speed: 0.25}

crowds:
  - {count: 8, goals: random, behaviour: time-to-collision, planner: roadmap}
