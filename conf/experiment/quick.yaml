# @package _global_
# A few seconds of everything, to try things out.
defaults:
  - override /solvers: [eea, ga, greedy]

instances:
  families: [balanced]
  sizes: [[6, 2], [6, 3], [9, 2], [9, 3]]
seeds: [0, 1, 2]
time_limit: 2
