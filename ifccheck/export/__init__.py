"""Reports. Each renders `Results` and computes nothing."""
