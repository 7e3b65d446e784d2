# CrowdNav's circle crossing: five ORCA people cross a circle, and do not see the holonomic robot.
name: circle-crossing-v1
rate: 20
duration: 25
guard: false
arena: none

wheelchair:
  start: [0, -4]
  heading_deg: 90
  goal: [0, 4]
  radius: 0.3
  holonomic: true
  max_speed: 1
  max_accel: 1000                   # it takes any velocity at once
  visible: false
  lidar: {range: 8}

defaults: {model_revision: 3}

crowds:
  - count: 5
    layout: random-circle
    layout_radius: 4
    jitter: 0.5
    goals: opposite
    vehicle: ideal
    radius: 0.3
    speed: 1
    behaviour: {model: orca, period: 0.25}
