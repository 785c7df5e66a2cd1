# The base for an experiment's own grid.
families: [balanced]
