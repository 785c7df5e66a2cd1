"""Stored runs: their layout, and writing, reading, verifying and merging them."""
