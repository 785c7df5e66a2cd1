"""From a config to a plan, to runs, to a dataset."""
