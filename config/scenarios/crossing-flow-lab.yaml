# crossing-flow for three cars on a lab's floor: they go round, and cross the way twice in each lap.
name: crossing-flow-lab
duration: 60
arena: {width: 6.1, height: 6.7}

wheelchair: {footprint: mid-wheel, start: [0, -2.7], path: [[0, 2]], goal: [0, 2], speed: 0.5}

defaults: {speed: 0.6, arrive_within: 0.4, behaviour: {wheelchair_space: 0.35, horizon: 1.5}}

cars:
  - {name: red, start: [-2.5, -0.2], goals: &lap [[2.5, -0.2], [2.5, 0.9], [-2.5, 0.9], [-2.5, -0.2]], loop: true}
  - {name: green, start: [1.6, 0.9], goals: [[-2.5, 0.9], [-2.5, -0.2], [2.5, -0.2], [2.5, 0.9]], loop: true}
  - {name: blue, start: [-0.5, -0.2], goals: *lap, loop: true}
