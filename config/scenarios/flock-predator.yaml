# The flock swerves round a predator that sits on its course.
name: flock-predator
duration: 60

leader: {at: [1.910672978, 0.591040413], orbit: [0, 0], speed: 1.1}
predator: {at: [-1.7, 0]}

defaults:
  vehicle: ackermann
  speed: 1
  behaviour: {model: flock, scale: 0.45, brake: true}

cars:
  - {name: red, start: [1.3, -1.2], heading_deg: 90}
  - {name: green, start: [2, -1.2], heading_deg: 90}
  - {name: blue, start: [1.3, -0.5], heading_deg: 90}
  - {name: orange, start: [2, -0.5], heading_deg: 90}
