# A hall with two pillars, in which ten ORCA pedestrians roam.
name: hall-v1
rate: 50
duration: 45
arena: {width: 9, height: 11}

obstacles:
  - {name: left pillar, at: [-1.5, -1], radius: 0.3}
  - {name: right pillar, at: [1.5, 1], radius: 0.3}

wheelchair:
  footprint: mid-wheel
  start: [0, -4]
  heading_deg: 90
  goal: [0, 4]
  max_speed: 0.8
  lidar: {range: 8, noise: 0.01, at: [0.3, 0]}

defaults: {model_revision: 3}

crowds:
  - {count: 10, layout_size: [8, 5], goals: random, behaviour: orca, radius: 0.2, speed: 0.6, speed_spread: 0.1}
