# A 2 × 2 study for three cars. docs/protocols.md has every key.
name: pilot
seed: 1
scenario: crossing-flow-lab         # a built-in, or a file beside this one

factors:                            # within participants, unless one has between: true
  - name: crowd
    levels:
      - {name: polite}
      - {name: impassive, set: {defaults.behaviour.reaction: impassive}}
  - {name: pace, vary: defaults.speed, levels: [0.4, 0.7]}

blocks: crowd                       # a block for each of its levels; or a number of blocks
repeats: 1                          # of each condition in a block
breaks: {seconds: 120}              # between blocks
practice:
  - {set: {defaults.speed: 0.3}}

details:
  - {name: age, type: number, text: "How old are you?", min: 18, max: 110, optional: true}
  - {name: experience, type: choice, text: "Do you drive a powered wheelchair?", options: [never, sometimes, daily]}

questionnaires:
  - name: ride
    after: trial
    questions:
      - {name: safe, type: likert, text: I felt safe on this ride.}
  - {name: workload, after: block, use: nasa-tlx}
  - name: debrief
    after: study
    questions:
      - {name: comments, type: text, text: "Is there anything that you would like to tell us?"}

measures: [time, least_gap, mean_jerk, ride.safe, workload.score]

# markers: {udp: "127.0.0.1:5005", lsl: true}
