"""The genetic algorithm of the paper, section 3.3."""
