# Six steered cars follow a virtual leader past the wheelchair. As real cars, they work out their own forces.
name: onboard-flock
duration: 40

leader: {at: [1.2, 1.2], orbit: [0, 0], speed: 0.45}
wheelchair: {start: [-2.3, -2.6], path: [[-1.5, -2.6]], speed: 0.3}

defaults:
  compute: onboard
  vehicle: ackermann
  radius: 0.12
  speed: 0.4
  behaviour: {model: flock, scale: 0.85, fear: 3}

cars:
  - {name: red, start: [1.3, 0], heading_deg: 90}
  - {name: green, start: [2.2, 0], heading_deg: 90}
  - {name: blue, start: [1.3, -0.9], heading_deg: 90}
  - {name: orange, start: [2.2, -0.9], heading_deg: 90}
  - {name: purple, start: [1.3, -1.8], heading_deg: 90}
  - {name: brown, start: [2.2, -1.8], heading_deg: 90}
