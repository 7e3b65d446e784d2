# Ten social-force pedestrians cross the wheelchair's way from both sides.
name: cross-flow-v1
rate: 50
duration: 40
arena: {width: 20, height: 11}

wheelchair:
  footprint: mid-wheel
  start: [0, -4]
  heading_deg: 90
  goal: [0, 4]
  max_speed: 0.8
  lidar: {range: 8, noise: 0.01, at: [0.3, 0]}

defaults: {model_revision: 3, behaviour: social-force, radius: 0.2, speed: 0.6, speed_spread: 0.1}

crowds:
  - {name: east, count: 5, centre: [-3.5, 0], layout_size: [4, 4], goals: {by: [10.5, 0]}}
  - {name: west, count: 5, centre: [3.5, 0], layout_size: [4, 4], goals: {by: [-10.5, 0]}}
