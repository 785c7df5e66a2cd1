# @package _global_
# The paper's Table 6 on generated instances. The listed order stands in for the port's.
defaults:
  - override /instances: tripoli
  - override /solvers: [eea, ga, listed]

seeds: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]
