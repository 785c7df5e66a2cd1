"""One run: its clock, its process, users' solvers, and the checked result."""
