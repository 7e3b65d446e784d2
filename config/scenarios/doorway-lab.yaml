# doorway for three cars on a lab's floor: one comes through just before the wheelchair, and one follows it.
name: doorway-lab
duration: 60
arena: {width: 6.1, height: 6.7}

wheelchair: {footprint: mid-wheel, start: [0, -2.7], path: [[0, 2.7]], goal: [0, 2.7], speed: 0.5}

obstacles:
  - {name: left wall, at: [-1.85, 1.2], size: [2.4, 0.15]}
  - {name: right wall, at: [1.85, 1.2], size: [2.4, 0.15]}

lines:
  - {name: door, from: [-0.65, 1.2], to: [0.65, 1.2]}

defaults: {arrive_within: 0.3}

cars:
  - {name: red, start: [0.3, 2.5], goals: [[0.3, 0.7], [2.3, 0.2]], encounter: {at: [0.1, 1.2], lead: 4}}
  - {name: green, start: [2.4, -2.5], goals: [[1.6, -0.8], [2.4, -2.5]], loop: true, speed: 0.4}
  - {name: blue, start: [-2, -0.3], goals: [[0, 0.5], [0, 1.6], [-2, 2.4]]}

timeline:
  - {when: {wheelchair: [0, 1.2]}, go: blue}
