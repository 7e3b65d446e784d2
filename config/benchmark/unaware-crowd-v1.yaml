# Six pedestrians cross a circle without seeing the wheelchair, and no guard stops them.
name: unaware-crowd-v1
rate: 50
duration: 40
guard: false
arena: {width: 12, height: 12}

wheelchair:
  footprint: mid-wheel
  start: [0, -4]
  heading_deg: 90
  goal: [0, 4]
  max_speed: 0.8
  visible: false
  lidar: {range: 8, noise: 0.01, at: [0.3, 0]}

defaults: {model_revision: 3}

crowds:
  - {count: 6, layout: random-circle, layout_radius: 3.5, jitter: 0.5, goals: opposite, behaviour: pedestrian, radius: 0.2, speed: 0.6}
