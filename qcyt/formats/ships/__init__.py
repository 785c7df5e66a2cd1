"""Files that describe a ship or a terminal."""
