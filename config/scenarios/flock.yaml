# Four steered cars chase a virtual leader round the room.
name: flock
duration: 60

leader: {at: [1.910672978, 0.591040413], orbit: [0, 0], speed: 1.1}   # a little faster than the cars

defaults:
  vehicle: ackermann
  speed: 1
  behaviour: {model: flock, scale: 0.45}    # wider than the model's own spacing, which leaves the guard no room to stop

cars:
  - {name: red, start: [1.3, -1.2], heading_deg: 90}
  - {name: green, start: [2, -1.2], heading_deg: 90}
  - {name: blue, start: [1.3, -0.5], heading_deg: 90}
  - {name: orange, start: [2, -0.5], heading_deg: 90}
