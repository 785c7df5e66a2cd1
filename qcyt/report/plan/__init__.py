"""What a planner sees of one plan."""
