# A steered car drives straight on, and turns back whenever it nears the rim of a 2 m circle.
name: stay-within
duration: 60

cars:
  - {name: red, start: [0.5, -0.3], heading_deg: 70, vehicle: ackermann, speed: 1, behaviour: {model: stay-within, radius: 2}}
