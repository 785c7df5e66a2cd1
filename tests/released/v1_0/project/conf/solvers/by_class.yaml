by_class:
  python: solvers/by_class.py:Warmed
  files: [solvers/backwards.py]
  seeded: false
  word: hello
