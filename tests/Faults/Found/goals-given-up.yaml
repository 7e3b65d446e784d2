# A slow steered pedestrian gave three goals up, each while it was still getting nearer.
arena: {width: 5, height: 4.6}
obstacles:
  - {name: obstacle3, at: [-0.55, 0.92], size: [0.28, 0.21], heading_deg: 143}
  - {name: obstacle2, at: [0.84, 0.2], size: [0.82, 0.45], heading_deg: 49}
  - {name: obstacle1, at: [-0.74, -0.42], radius: 0.175}
wheelchair: {start: [-1.86, 0.4], radius: 0.55, speed: 1.25, max_accel: 1.66, chase: 25}
cars:
  - {name: car1, start: [0.55, 1.66], heading_deg: -161, vehicle: ackermann, radius: 0.16, max_speed: 1.08, max_accel: 3.9, delay: 0.01, speed: 0.51, goals: random}
  - {name: car2, start: [-0.36, -0.14], heading_deg: 42, vehicle: ackermann, radius: 0.11, max_speed: 1.24, max_accel: 3, behaviour: disperse}
  - {name: car3, start: [1.32, 1.76], vehicle: ideal, radius: 0.19, speed: 0.72, goals: random}
  - {name: car4, start: [-1.83, -2.04], heading_deg: 168, vehicle: differential, radius: 0.18, max_speed: 0.89, max_accel: 3.8, delay: 0.01, speed: 0.57, goals: random}
  - {name: car5, start: [-0.09, 1.97], heading_deg: 179, vehicle: ackermann, radius: 0.16, max_speed: 1.39, max_accel: 3.1, speed: 1.23, goals: random}
  - {name: car6, start: [1.43, -0.64], radius: 0.19, max_speed: 1.17, max_accel: 3.6, speed: 1.04, goals: random}
  - {name: car7, start: [1.29, -1.11], heading_deg: 132, vehicle: ackermann, radius: 0.13, max_speed: 1.43, max_accel: 3.3, delay: 0, behaviour: tanner-flock, goals: random}
faults:
  - {kind: pose-loss, at: 22.03, for: 0.24}
  - {kind: message-delay, target: [car4], at: 24.34, for: 5.32, probability: 0.27, seconds: 0.05}
  - {kind: actor-crash, at: 1, for: 0.09, probability: 0.11}
  - {kind: pose-delay, at: 5.87, for: 1.12, seconds: 0.41}
  - {kind: pose-delay, at: 0.97, for: 0.95, seconds: 0.04}
seed: 1867
until: duration
duration: 90
