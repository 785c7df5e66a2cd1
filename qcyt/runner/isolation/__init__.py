"""Solvers in processes that can be timed, limited and killed from outside."""
