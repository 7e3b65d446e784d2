# A pinned steered pedestrian kept planning a path that the guard blocked, and so never inched.
arena: {width: 4.8, height: 6.3}
cars:
  - {name: car1, start: [0.15, 2.99], heading_deg: 115, vehicle: ackermann, radius: 0.1, motors: {gain: 0.99, dead_band: 0.15, lag: 0.09, mismatch: 0.04, strafe: 0.77, turning: 0.83, grip: 3.6, sag: 0.01, steering_trim_deg: -2.2918, steering_slack_deg: 1.7189, steering_lag: 0.09}, goals: random}
  - {name: car4, start: [0.82, 2.9], vehicle: differential, radius: 0.1, motors: {gain: 0.77, dead_band: 0.18, lag: 0.07, mismatch: 0.12, strafe: 0.71, turning: 0.63, grip: 2.6, sag: 0.03}, calibration: {full_speed: 0.9315, dead_band: 0.175, lag: 0.0806, delay: 0, acceleration: 2.262, braking: 2.5636, strafe: 0.8115, turning: 0.6873}, behaviour: {model: seek, slow_within: 0}, goals: [[-7.685, 2.223]]}
faults:
  - {kind: message-loss, at: 15.17, for: 1.12, probability: 0.72}
seed: 700000044
until: duration
duration: 77
