longest_first:
  command: ["{python}", solvers/longest_first.py]
  seeded: false
