"""The benchmark suites that `tests/bench/run` drives."""
