"""Where boxes prune nothing: copies in RAM, each of which serves many sites with one pass."""
