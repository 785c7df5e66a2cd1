name: quick
output: tests/data/dataset-2
instances:
  families:
  - bunched
  - alone
  sizes:
  - - 5
    - 3
  containers: []
  trucks: []
  cranes:
  - 1
  - 2
  loads: []
  seeds:
  - 0
  files: []
  port: null
  terminal: null
  bays: null
  yard: null
solvers:
  eea:
    threads: all
  ga:
    population: 100
    generations: 1000
    crossover: 0.8
    mutation: 0.3
    elite: 2
  greedy: {}
seeds:
- 0
time_limit: 2.0
threads: 1
memory_mb: 4096
retry_failed: false
ray:
  address: null
  cpus: null
