# An unsteady rider crosses a room among ORCA pedestrians, and an assist that sees through a lidar corrects the joystick.
name: shared-control
duration: 60
arena: {width: 6.1, height: 6.7}

obstacles:
  - {name: table, at: [-1.5, 0.8], size: [1.2, 0.7]}

wheelchair:
  footprint: mid-wheel
  start: [0, -2.5]
  heading_deg: 90
  goal: [0, 2.2]
  lidar: {beams: 360, fov_deg: 360, range: 8, noise: 0.01, at: [0.3, 0]}
  rider: unsteady                   # the joystick
  assist: blend                     # or none, brake, or a plug-in's

defaults: {behaviour: {model: orca, padding: 0.15}, jitter: 0.2}

cars:
  - {name: red, start: [2.4, -0.5], goals: [[-2.4, -0.8]]}
  - {name: green, start: [0.5, 2.6], goals: [[1.2, -2.6]]}
  - {name: blue, start: [-2.2, 2.2], goals: [[2.3, 0.3]]}
