"""Benchmarks of this version beside the last release, SPU and MPyC. `bench/run --help` lists them."""
