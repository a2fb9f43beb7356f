"""Speed, as a ratio to a peer in one run. Run each as `python -m benchmarks.NAME`."""
