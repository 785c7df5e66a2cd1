"""Search and proof for several cranes, which `search`, `exact` and `auto` share."""
