"""Centres of circles, held exactly, and the largest empty and smallest enclosing circle."""
