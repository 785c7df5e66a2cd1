"""Doing runs on Ray."""
