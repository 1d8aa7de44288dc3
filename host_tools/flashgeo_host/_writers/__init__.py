"""Turn features on the grid into text in the input's coordinates."""
