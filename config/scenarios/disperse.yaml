# Twelve scattered cars settle at an even distance from their neighbours.
name: disperse
duration: 30

crowds:
  - {count: 12, layout_size: [5.2, 5.2], behaviour: {model: disperse, spacing: 0.8}}
