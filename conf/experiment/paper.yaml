# @package _global_
# The experiment of Skaf et al. (2021), Tables 3-5.
defaults:
  - override /instances: paper
  - override /solvers: [milp_paper, milp, eea, ga]

seeds: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]
time_limit: 10
