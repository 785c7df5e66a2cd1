"""The exact enumerative algorithm of the paper, section 3.2."""
