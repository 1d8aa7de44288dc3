"""From the firmware's source to the files that a board runs."""
