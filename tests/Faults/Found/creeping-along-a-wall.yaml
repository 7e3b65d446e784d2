# A car with motors slid along a wall in short moves, and each took it a little nearer.
rate: 50
arena: {width: 5.8, height: 5.2}
cars:
  - {name: car1, start: [-0.76, 2.22], radius: 0.19, motors: {gain: 1.02, dead_band: 0.05, lag: 0.12, mismatch: 0.13, strafe: 0.88, turning: 0.93, grip: 3.1, sag: 0.02}, calibration: {full_speed: 1.1916, dead_band: 0.0572, lag: 0.1195, delay: 0.0105, acceleration: 3.2798, braking: 2.8551, strafe: 0.851, turning: 0.9309}}
  - {name: car2, start: [-1.16, 1.95], radius: 0.18, motors: {gain: 0.86, dead_band: 0.12, lag: 0.14, mismatch: 0.12, strafe: 0.71, turning: 0.64, grip: 3.8, sag: 0.01}}
  - {name: car3, start: [1.03, 0.99], vehicle: ackermann, radius: 0.18, motors: {gain: 0.98, dead_band: 0.11, lag: 0.15, mismatch: 0.1, strafe: 1, turning: 0.98, grip: 3.6, sag: 0.02, steering_trim_deg: -2.2918, steering_slack_deg: 1.7189, steering_lag: 0.09}, calibration: {full_speed: 1.2499, dead_band: 0.0993, lag: 0.126, delay: 0, acceleration: 3.0852, braking: 3.492, wheelbase: 0.256, steering_trim_deg: -2.4, steering_slack_deg: 1.8, steering_lag: 0.103}}
  - {name: car4, start: [-2.14, 0.09], heading_deg: -26, radius: 0.11, max_speed: 0.87, delay: 0, motors: {gain: 0.76, dead_band: 0.05, lag: 0.1, mismatch: 0.01, strafe: 0.98, turning: 0.61, grip: 3.7, coast: 1.45, sag: 0.01}, calibration: {full_speed: 1.2432, dead_band: 0.0441, lag: 0.0917, delay: 0, acceleration: 3.5557, braking: 1.3688, strafe: 1.1652, turning: 0.6826}, speed: 0.8, behaviour: {model: seek, slow_within: 0}, goals: [[-7.598, -2.504]]}
  - {name: car7, start: [-0.46, 0.28], radius: 0.11}
people:
  - {name: person1, start: [-0.34, -1.77], path: [[-1.76, -0.11], [-2.74, -1.56], [-4.9, -1.56]], speed: 1.06}
faults:
  - {kind: pose-swap, target: [car4, car7], at: 3.6, for: 0.54}
  - {kind: pose-noise, at: 13.49, for: 14.87}
  - {kind: pose-noise, at: 11.9, for: 13.52, metres: 0.0014}
seed: 700320057
until: duration
duration: 30
