# crossing-flow for three cars on a lab's floor: they go round, and cross the way twice in each lap.
name: crossing-flow-lab
duration: 60
arena: {width: 6.1, height: 6.7}

wheelchair: {footprint: mid-wheel, start: [0, -2.7], path: [[0, 2.6]], goal: [0, 2.6], speed: 0.5}

defaults: {speed: 0.6, arrive_within: 0.4}

cars:
  - {name: red, start: [-2.4, -0.4], goals: &lap [[2.4, -0.4], [2.4, 1], [-2.4, 1], [-2.4, -0.4]], loop: true}
  - {name: green, start: [2.4, 1], goals: [[-2.4, 1], [-2.4, -0.4], [2.4, -0.4], [2.4, 1]], loop: true}
  - {name: blue, start: [-0.9, -0.4], goals: *lap, loop: true}
