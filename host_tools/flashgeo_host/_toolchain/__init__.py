"""From the firmware's source to the files that a board runs.

`modules` reads the source, `fold` and `inline` rewrite it, `link` joins it into files, and
`compiler` hands those to mpy-cross. All but the last need only the standard library.
"""
