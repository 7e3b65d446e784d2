# Ten pedestrians on a circle all cross to the opposite side at once.
name: circle-swap
arena: none

crowds:
  - {count: 10, layout: circle, goals: opposite, speed: 1}    # try --set crowds.0.count=50
