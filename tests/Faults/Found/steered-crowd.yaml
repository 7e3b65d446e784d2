# Seven steered cars blocked each other between the obstacles.
rate: 50
arena: {width: 4.7, height: 6.1}
obstacles:
  - {name: obstacle3, at: [0.84, -0.72], radius: 0.29}
  - {name: obstacle2, at: [0.16, 0.76], size: [0.8, 0.28], heading_deg: 124}
  - {name: obstacle1, at: [-1.13, -1.55], size: [0.28, 0.52], heading_deg: 135}
wheelchair: {start: [1.31, 2.06], radius: 0.41, speed: 0.57, max_accel: 1.16, chase: 25}
cars:
  - {name: car1, start: [0.53, -1.09], heading_deg: -176, vehicle: ackermann, radius: 0.1, max_speed: 1.14, max_accel: 2.8, delay: 0, speed: 0.62, goals: random}
  - {name: car2, start: [0.51, 2.14], heading_deg: -156, vehicle: ackermann, radius: 0.13, max_speed: 1.37, max_accel: 2.2, delay: 0, speed: 1.26, goals: random}
  - {name: car3, start: [1.13, -0.17], heading_deg: -19, vehicle: ackermann, radius: 0.2, max_speed: 0.81, delay: 0, behaviour: disperse}
  - {name: car4, start: [1.75, -2.71], heading_deg: 74, vehicle: ackermann, radius: 0.13, max_speed: 1.32, max_accel: 3.4, delay: 0, speed: 1.07, behaviour: {model: seek, slow_within: 0}, goals: random}
  - {name: car5, start: [-1.22, -0.13], heading_deg: -60, vehicle: ackermann, radius: 0.17, max_speed: 0.98, max_accel: 1.7, speed: 0.88, behaviour: wheelchair-crowd, goals: random}
  - {name: car6, start: [0.95, 0.52], heading_deg: 163, vehicle: ackermann, radius: 0.19, max_speed: 1.29, max_accel: 1.1, delay: 0, speed: 0.84, goals: random}
  - {name: car7, start: [-1.56, -0.71], heading_deg: -3, vehicle: ackermann, radius: 0.16, max_speed: 0.94, max_accel: 3.8, goals: random}
faults:
  - {kind: pose-flip, target: [car7], at: 11.82, for: 1.82, probability: 0.57}
  - {kind: message-delay, target: [car1], at: 16.14, for: 0.28, probability: 0.73, seconds: 0.06}
  - {kind: radio-loss, at: 15.2, for: 11.13, probability: 0.2}
  - {kind: pose-flip, target: [car1], at: 17.97, for: 0.96, probability: 0.84}
  - {kind: actor-stall, at: 6.19, for: 0.83}
  - {kind: actor-stall, target: [car7], at: 27.6, for: 1.24}
  - {kind: pose-noise, target: [car5], at: 1.61, for: 10.49, metres: 0.0018}
seed: 698
until: duration
duration: 89
