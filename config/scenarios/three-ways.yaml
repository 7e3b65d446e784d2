# Three cars cross a circle at once, and swirl past each other in the middle.
name: three-ways
seed: 1
duration: 30                        # seconds, at most
arena: {width: 6.1, height: 6.7}    # metres, centred on the origin; x right, y up

defaults:
  vehicle: mecanum
  behaviour: wheelchair-crowd
  speed: 0.6                        # m/s, preferred

cars:
  - {name: red, start: [0, 2], goals: [[0, -2]]}
  - {name: green, start: [-1.7320508076, -1], goals: [[1.7320508076, 1]]}
  - {name: blue, start: [1.7320508076, -1], goals: [[-1.7320508076, 1]]}
