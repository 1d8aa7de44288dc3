"""The host side of flashgeo: pack data, run it on a board, and verify what comes back."""
