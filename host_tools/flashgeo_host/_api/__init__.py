"""The host API: plan a question, put it to a board, and hold the result."""
