# A door 1.4 m wide, to one side of the straight line, through which three pedestrians come.
name: door-v1
rate: 50
duration: 45
arena: {width: 8, height: 11}

obstacles:
  - {name: left wall, at: [-1.6, 0], size: [4.8, 0.15]}
  - {name: right wall, at: [3.1, 0], size: [1.8, 0.15]}

wheelchair:
  footprint: mid-wheel
  start: [0, -4]
  heading_deg: 90
  goal: [0, 4]
  max_speed: 0.8
  lidar: {range: 8, noise: 0.01, at: [0.3, 0]}

defaults: {model_revision: 3, behaviour: pedestrian, radius: 0.2, speed: 0.6, speed_spread: 0.1, planner: roadmap}

crowds:
  - {count: 3, centre: [1.5, 3], layout_size: [4, 3], goals: {by: [0, -6]}}
