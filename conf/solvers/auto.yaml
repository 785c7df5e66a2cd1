auto:
  memory_mb: 1024  # for the proofs
