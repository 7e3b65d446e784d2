# narrow-corridor for three cars on a lab's floor: they come down a corridor 2.2 m wide, and go back outside it.
name: narrow-corridor-lab
duration: 60
arena: {width: 6.1, height: 6.7}

wheelchair: {footprint: mid-wheel, start: [2.4, -2.7], path: [[2.4, 2]], goal: [2.4, 2], speed: 0.5}

obstacles:
  - {name: partition, at: [0.8, 0], size: [0.1, 4.4]}

defaults: {speed: 0.6, arrive_within: 0.35}

cars:
  - {name: red, start: [1.4, 1.2], goals: [[1.4, -2.8], [0.1, -2.8], [0.1, 2.8], [1.4, 2.8]], loop: true}
  - {name: green, start: [1.4, 2.8], goals: [[1.4, -2.8], [0.1, -2.8], [0.1, 2.8], [1.4, 2.8]], loop: true}
  - {name: blue, start: [0.1, 1.6], goals: [[0.1, 2.8], [1.4, 2.8], [1.4, -2.8], [0.1, -2.8]], loop: true}
