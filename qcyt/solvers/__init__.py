"""One contract, and a module or folder per method."""
