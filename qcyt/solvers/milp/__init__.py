"""Mixed-integer programs on python-mip."""
