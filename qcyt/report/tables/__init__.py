"""Tables of a dataset, and the ways to print them."""
