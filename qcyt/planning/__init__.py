"""For a planner: a plan's summary, its comparison with another, the fleet's size, and charts."""
