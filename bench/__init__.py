"""Benchmarks on the emulated RP2040. docs/performance.md has the method and the figures."""
