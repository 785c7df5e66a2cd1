milp:
  formulation: strong
  backend: highs  # or cbc
