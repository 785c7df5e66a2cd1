"""Solvers that users bring: Python code, or any program."""
