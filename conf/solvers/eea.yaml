eea:
  threads: all  # Ray spreads one instance's orders over every core
