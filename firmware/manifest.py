"""Freezes flashgeo into a MicroPython build: `include()` this file from your board's manifest."""

# ruff: noqa: F821  (the build tool supplies `metadata` and `package`)
import os

metadata(description="Exact planar geometry in constant RAM, from data in flash.", version="0.1.0")

# The tool runs a manifest in its own folder. The agent and the CPython stand-in stay on the host.
package(
    "flashgeo",
    files=sorted(f for f in os.listdir("flashgeo") if f.endswith(".py") and f != "_standin.py"),
    opt=3,
)
