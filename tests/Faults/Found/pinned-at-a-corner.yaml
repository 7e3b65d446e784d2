# A steered pedestrian stood for good between a box and a car that was leaning on it.
obstacles:
  - {name: obstacle3, at: [-0.45, -1.21], size: [0.45, 0.59], heading_deg: 36}
wheelchair: {start: [2.02, 0.79], chase: 25}
cars:
  - {name: car1, start: [-1.58, -0.13]}
  - {name: car2, start: [-0.18, -2.01], vehicle: ackermann, goals: random}
  - {name: car3, start: [-2.18, 2.3]}
  - {name: car4, start: [1.52, -0.04]}
  - {name: car5, start: [0.22, -2.55], vehicle: differential, behaviour: {model: seek, slow_within: 0}, goals: random}
  - {name: car6, start: [1.28, 1.29]}
  - {name: car7, start: [0.89, 0.57]}
seed: 2481
until: duration
duration: 86
