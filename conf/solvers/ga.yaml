ga:
  population: 100
  generations: 1000
  crossover: 0.8  # chance that a child has two parents
  mutation: 0.3   # chance that two of its genes are swapped
  elite: 2        # the best, carried over unchanged
