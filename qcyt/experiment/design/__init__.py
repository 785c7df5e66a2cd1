"""From a config to the list of runs."""
