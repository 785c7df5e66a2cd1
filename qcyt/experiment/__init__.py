"""A config becomes runs to do (`design`), and Ray does them (`execution`)."""
