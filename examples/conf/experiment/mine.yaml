# @package _global_
# Run with: qcyt run experiment=mine
defaults:
  - override /solvers: [restarts, longest_first, ga]

instances:
  families: [balanced, stacked]
  containers: [10, 30]
  trucks: [4]
  seeds: [0, 1]
seeds: [0, 1]
time_limit: 1

solvers:
  ga:
    population: [50, 100, 200]  # a list sweeps a setting, for this solver alone
    generations: 1000           # far short of the limit, as the report warns; a fair peer needs more
