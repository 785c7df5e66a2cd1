by_module:
  python: mine.by_module:solve
  seeded: false
  version: 2
