"""A constraint model on OR-Tools CP-SAT."""
