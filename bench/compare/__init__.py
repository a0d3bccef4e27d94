"""Benchmarks of this version beside release 6432832, SPU and MPyC. `bench/run --help` lists them."""
