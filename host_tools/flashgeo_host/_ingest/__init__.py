"""From whatever a user has to a dataset: read it, fit it to a grid, and assemble it."""
