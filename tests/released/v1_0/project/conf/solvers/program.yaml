program:
  command: ["{python}", solvers/program.py, --fast]
  files: [solvers/backwards.py]
  answer: [order, schedule, crash]
  seen: null
