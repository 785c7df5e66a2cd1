"""Files that hold an instance's times."""
