# @package _global_
defaults:
  - override /solvers: [by_file, by_module, by_class, program]

instances:
  files:
    - data/five.json
    - data/ship.js*
    - examples:data/arrival.edi
    - feeder.json
    - loaded.json
seeds: [7]
time_limit: 20
threads: 2
ray: {cpus: 2}
