"""Install MicroPython on a board."""
