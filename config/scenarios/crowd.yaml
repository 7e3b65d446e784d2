# Twelve cars walk from one random goal to the next, avoiding collisions that they see coming.
name: crowd
duration: 60

crowds:
  - {count: 12, layout_size: [5, 5.6], goals: random, behaviour: time-to-collision}
