"""A channel carries code and output, and a session makes requests over it reliable."""
