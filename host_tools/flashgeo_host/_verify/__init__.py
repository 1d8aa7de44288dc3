"""Independent checks of results. Nothing here imports geometry from the firmware."""
