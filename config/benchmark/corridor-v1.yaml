# A corridor 3 m wide, with six pedestrians who come the other way and two slow ones ahead.
name: corridor-v1
rate: 50
duration: 45
arena: {width: 3, height: 24}

wheelchair:
  footprint: mid-wheel
  start: [0, -5]
  heading_deg: 90
  goal: [0, 5]
  max_speed: 0.8
  lidar: {range: 8, noise: 0.01, at: [0.3, 0]}

defaults: {model_revision: 3, behaviour: pedestrian, radius: 0.2, speed_spread: 0.1}

crowds:
  - {name: oncoming, count: 6, centre: [0, 3], layout_size: [2.2, 7], goals: {by: [0, -11]}, speed: 0.7}
  - {name: ahead, count: 2, centre: [0, -2], layout_size: [2.2, 2], goals: {by: [0, 12]}, speed: 0.35}
