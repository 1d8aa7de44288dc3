"""Exact signs, quotients and roots of integers that are wider than a word."""
