# @package _global_
# Every solver on the families for one crane, with the same budget.
defaults:
  - override /instances: families
  - override /solvers: [auto, exact, search, cpsat, milp, eea, ga, greedy]

time_limit: 10
solvers:
  eea: {threads: 1}
  ga: {generations: 1000000000}  # until the time limit
