# blind-corner for three cars on a lab's floor: one steps out 2.5 s ahead, and two go round beyond.
name: blind-corner-lab
duration: 60
arena: {width: 6.1, height: 6.7}

wheelchair: {footprint: mid-wheel, start: [0, -2.7], path: [[0, 2]], goal: [0, 2], speed: 0.5}

obstacles:
  - {name: block, at: [-2, -1.3], size: [2.1, 4.1]}

defaults: {arrive_within: 0.3}

cars:
  - {name: red, start: [-2.5, 1.3], goals: [[2.5, 1.3]], speed: 0.7, encounter: {at: [0, 1.3], lead: 2.5}}
  - {name: green, start: [2.4, -2.6], goals: [[2.4, 0.2], [1.4, 0.2], [1.4, -2.6], [2.4, -2.6]], loop: true}
  - {name: blue, start: [1.4, 0.2], goals: [[1.4, -2.6], [2.4, -2.6], [2.4, 0.2], [1.4, 0.2]], loop: true}
