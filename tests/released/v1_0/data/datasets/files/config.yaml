name: files
output: data/datasets/files
instances:
  families:
  - balanced
  sizes:
  - - 6
    - 2
  - - 6
    - 3
  - - 9
    - 2
  - - 9
    - 3
  containers: []
  trucks: []
  loads: []
  seeds:
  - 0
  files:
  - data/five.json
  - data/ship.json
  port: null
  terminal: null
  bays: null
  yard: null
solvers:
  listed: {}
  eea:
    threads: all
  program:
    command:
    - '{python}'
    - solvers/program.py
    - --fast
    files:
    - solvers/backwards.py
    answer:
    - order
    - crash
    seen: null
seeds:
- 0
time_limit: 2.0
threads: 1
memory_mb: 4096
retry_failed: false
ray:
  address: null
  cpus: null
