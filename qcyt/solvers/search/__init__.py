"""The anytime heuristic."""
