# sudden-stop for three cars on a lab's floor: the walker ahead stops in a door, while two go round beyond it.
name: sudden-stop-lab
duration: 60
arena: {width: 6.1, height: 6.7}

wheelchair: {footprint: mid-wheel, rider: careful, start: [0, -2.7], goal: [0, 2], speed: 0.5}

obstacles:
  - {name: left wall, at: [-2.125, 0.6], size: [1.85, 0.15]}
  - {name: right wall, at: [2.125, 0.6], size: [1.85, 0.15]}

lines:
  - {name: door, from: [-1.2, 0.6], to: [1.2, 0.6]}

defaults: {speed: 0.5, arrive_within: 0.3, behaviour: {reaction: impassive}}

cars:
  - {name: red, start: [0, -0.7], goals: [[0, 1.1], [2.2, 2]]}
  - {name: green, start: [-2.6, 2.8], goals: [[-1.6, 2.8], [-1.6, 1.4], [-2.6, 1.4], [-2.6, 2.8]], loop: true}
  - {name: blue, start: [-1.6, 1.4], goals: [[-2.6, 1.4], [-2.6, 2.8], [-1.6, 2.8], [-1.6, 1.4]], loop: true}

timeline:
  - {when: {line: [[-3, -2.6], [3, -2.6]]}, go: red}    # so it starts as far ahead of any rider
  - {name: stop, when: {line: door, cars: red}, pause: red, for: 2}
