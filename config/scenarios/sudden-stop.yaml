# A study scene: the walker ahead of the rider stops in a door, while others come the other way.
name: sudden-stop
duration: 60
arena: {width: 8, height: 14}

obstacles:
  - {name: left wall, at: [-2.6, 0], size: [2.8, 0.15]}
  - {name: right wall, at: [2.6, 0], size: [2.8, 0.15]}

lines:
  - {name: door, from: [-1.2, 0], to: [1.2, 0]}

wheelchair: {footprint: mid-wheel, rider: careful, start: [0, -6], goal: [0, 4]}

defaults: {planner: roadmap, speed_spread: 0.1, arrive_within: 0.3}

cars:
  - {name: walker, start: [0, -3.6], goals: [[0, 1], [2, 6]], speed: 0.6, speed_spread: 0, jitter: 0.05}

crowds:
  - {name: oncoming, count: 3, centre: [-1.5, 4.8], layout_size: [3, 2.5], goals: {by: [-0.5, -10]}}

timeline:
  - name: stop
    when: {line: [[-4, -2.5], [4, -2.5]]}
    pause: walker
    for: 2
