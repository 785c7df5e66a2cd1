search:
  rounds: null  # a number makes it a budget counted in work, which repeats exactly
