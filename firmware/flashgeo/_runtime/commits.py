"""What loggers and open datasets must know of each other.

The build puts this into the package's own file, so that sharing it costs neither an import.
"""


class Commits:
    count = 0  # how often any logger has changed a file
    readers = 0  # open datasets of logs with a limit
