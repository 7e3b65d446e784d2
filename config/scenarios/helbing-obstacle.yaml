# The textbook social-force walk: one point passes another on its way to a goal.
name: helbing-obstacle
duration: 30
arena: none
guard: false                        # the model by itself, in simulation only

obstacles:
  - {name: post, at: [6, 3], radius: 0}

defaults:
  vehicle: ideal
  radius: 0
  speed: 1.34
  arrive_within: 0.2
  behaviour: {model: social-force, form: corrected, turn: 0, slow_within: 0}   # or form: tutorial

cars:
  - {name: walker, start: [0, 0], velocity: [0.3, 0], goals: [[10, 5]]}
