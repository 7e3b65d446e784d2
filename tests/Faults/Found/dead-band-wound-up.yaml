# A motor failure raised the learnt dead band, and the car then ran at 0.13 m/s when it was told 0.01.
arena: {width: 4.8, height: 4.5}
obstacles:
  - {name: obstacle1, at: [-0.29, 0.69], size: [0.47, 0.51], heading_deg: 162}
wheelchair: {start: [0.2, -0.42], footprint: [[0.54, 0.19], [0.2, 0.27], [-0.35, 0.27], [-0.35, -0.27], [0.2, -0.27], [0.54, -0.19]], heading_deg: -176, max_braking: 3.7, max_turn_rate_deg: 64, max_turn_accel_deg: 106, speed: 1.06, max_accel: 1.05, chase: 25}
cars:
  - {name: car1, start: [-0.88, 1.49], heading_deg: -86, vehicle: differential, radius: 0.13, max_speed: 0.97, motors: {gain: 0.89, dead_band: 0, lag: 0.18, mismatch: 0.08, strafe: 0.99, turning: 0.72}, speed: 0.43, goals: random, planner: roadmap}
  - {name: car2, start: [1.83, 1.16], heading_deg: 117, vehicle: differential, radius: 0.1, max_speed: 1.05, max_accel: 2.8, delay: 0, motors: {gain: 0.75, dead_band: 0.07, lag: 0.06, mismatch: 0.03, strafe: 0.76, turning: 0.96, grip: 3.1, sag: 0.01}, calibration: {full_speed: 1.0272, dead_band: 0.0638, lag: 0.0527, delay: 0, acceleration: 2.5606, braking: 2.5947, strafe: 0.8755, turning: 0.9283}, behaviour: tanner-flock}
  - {name: car3, start: [1.92, 0.12], heading_deg: 151, vehicle: ackermann, radius: 0.13, max_accel: 1.9, delay: 0, motors: {gain: 0.78, dead_band: 0.06, lag: 0.05, mismatch: 0.13, strafe: 0.9, turning: 0.62, grip: 3.3, sag: 0.02, steering_trim_deg: 2.8648, steering_slack_deg: 3.4377, steering_lag: 0.05}, calibration: {full_speed: 0.9714, dead_band: 0.0644, lag: 0.0451, delay: 0, acceleration: 3.6894, braking: 3.7389, wheelbase: 0.416, steering_trim_deg: 2.8, steering_slack_deg: 3.8, steering_lag: 0.055}, speed: 0.9, behaviour: flock}
  - {name: car4, start: [1.98, -1.09], heading_deg: -67, vehicle: ackermann, radius: 0.15, motors: {gain: 0.88, dead_band: 0.09, lag: 0.03, mismatch: 0.01, strafe: 0.79, turning: 0.77, grip: 2.5, sag: 0.02, steering_trim_deg: 3.4377, steering_lag: 0.03}, behaviour: wheelchair-crowd, goals: random}
  - {name: car5, start: [-0.08, 1.45], vehicle: differential, radius: 0.2, motors: {gain: 0.7, dead_band: 0.19, lag: 0.15, mismatch: 0.02, strafe: 0.96, turning: 0.98, grip: 3.6, sag: 0.01}, calibration: {full_speed: 0.9709, dead_band: 0.2012, lag: 0.1252, delay: 0.0229, acceleration: 3.8412, braking: 3.1752, strafe: 0.9274, turning: 1.1642}, speed: 0.42, behaviour: wheelchair-crowd, goals: random}
people:
  - {name: person1, start: [1.33, -0.12], path: [[-1.27, -0.38], [0.02, 1.79], [4.4, 1.79]], speed: 1.13}
  - {name: person2, start: [-1.29, 1.21], path: [[-0.93, -1.85], [1.39, 1.51], [4.4, 1.51]]}
faults:
  - {kind: emergency-stop, at: 0.7, for: 1.86}
  - {kind: pose-noise, at: 4.79, for: 9.1, metres: 0.0007}
  - {kind: journal-failure, at: 3.26, for: 0.93}
  - {kind: motor-failure, target: [car1], at: 0.89, for: 2.48}
  - {kind: message-loss, target: [car1], at: 3.73, for: 2.12}
seed: 710015808
until: duration
duration: 20
