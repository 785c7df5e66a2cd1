name: paper
output: data/datasets/paper
instances:
  families:
  - paper
  sizes:
  - - 4
    - 1
  - - 4
    - 2
  - - 4
    - 3
  - - 5
    - 1
  - - 5
    - 2
  - - 5
    - 3
  containers: []
  trucks: []
  loads: []
  seeds:
  - 0
  files: []
  port: null
  terminal: null
  bays: null
  yard: null
solvers:
  milp:
    formulation: strong
    backend: highs
  eea:
    threads: all
  ga:
    population: 100
    generations: 1000
    crossover: 0.8
    mutation: 0.3
    elite: 2
seeds:
- 0
- 1
time_limit: 10.0
threads: 1
memory_mb: 4096
retry_failed: false
ray:
  address: null
  cpus: null
