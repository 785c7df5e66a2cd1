# @package _global_
defaults:
  - override /solvers: [listed, ga]

name: Every family
instances:
  families: [paper, crane, balanced, truck, guarded, stacked]
  sizes: [[6, 2], [150, 5]]
  seeds: [1]
time_limit: 20
memory_mb: 3000

solvers:
  ga: {population: [10, 20], generations: 5, time_limit: 30}
  plain: {method: greedy}
