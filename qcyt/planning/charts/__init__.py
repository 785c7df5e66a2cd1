"""Pictures of one plan, or of one instance's fleets."""
