"""Files that hold a plan."""
