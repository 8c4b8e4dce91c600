"""Pure formulas on scalars or arrays, in N, m and Pa: a package per standard, a module per topic."""
