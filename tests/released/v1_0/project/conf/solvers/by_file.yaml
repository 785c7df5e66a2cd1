by_file:
  python: solvers/by_file.py:solve
  files: [solvers/back*.py]
  threads: 1
  time_limit: 30
  answer: [ids, indices, rows, wrong, crash]
  pair: [[1, 2]]
  seen: null
