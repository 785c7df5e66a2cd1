exact:
  memory_mb: 1024
