# A two-handed arm follows a target past a post, and cars cross its reach.
name: arm
duration: 30
until: duration
arena: {width: 4, height: 4}

obstacles:
  - {name: post, at: [-0.45, 0.3], radius: 0.1}

arm:
  at: [0, -0.5]
  links: [0.5, 0.4]                 # shoulder to elbow, elbow to wrists
  hands: [0.3, 0.3]
  limits_deg: [[-60, 180], [-150, 150], [-120, 120], [-120, 120]]
  target: {at: [1, -0.3], path: [[0.6, 0.3], [-0.9, 0.1], [0.3, 0.3]], speed: 0.15}

cars:
  - {name: red, start: [0.7, 1.6], goals: [[0.7, -1.6]]}
  - {name: blue, start: [1.6, -1.2], goals: [[-1.4, 1.4]], speed: 0.3}
