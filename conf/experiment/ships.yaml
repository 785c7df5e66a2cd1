# @package _global_
# Planning against working bay by bay, which is the order that ships are listed in.
defaults:
  - override /instances: examples
  - override /solvers: [auto, greedy, listed]

time_limit: 1
