"""The board's half of the link. The host sends these files as text; none is stored on a board."""
