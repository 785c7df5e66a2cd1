restarts:
  python: solvers/restarts.py:restarts
  tries: 100  # any other key is passed to the solver
