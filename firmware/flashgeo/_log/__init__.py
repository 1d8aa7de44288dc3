"""Writing a log, and the GPS fixes that go into one."""
