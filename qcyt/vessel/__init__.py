"""From a bay plan and a terminal profile to an instance."""
