milp_paper:
  method: milp
  formulation: paper
  backend: highs  # or cbc
