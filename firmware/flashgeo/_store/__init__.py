"""From bytes in flash to records: the format, its checks, and the page cache."""
