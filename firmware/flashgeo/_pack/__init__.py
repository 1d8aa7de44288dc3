"""Order points as a k-d tree, a batch at a time, and write them as a packed dataset."""
