# A car that leans on the wall pinned a steered pedestrian against it.
obstacles:
  - {name: obstacle2, at: [-0.3, -0.95], size: [0.41, 0.46]}
wheelchair: {start: [0.78, 0.8], chase: 25}
cars:
  - {name: car1, start: [2.4, 1.23]}
  - {name: car2, start: [0.04, 1.03], heading_deg: -159, vehicle: ackermann, goals: random}
  - {name: car4, start: [-2.26, 2.56], behaviour: {model: seek, slow_within: 0}, goals: [[2.294, 7.664]]}
  - {name: car6, start: [-1.1, -1.55]}
seed: 34
until: duration
duration: 86
