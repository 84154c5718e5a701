"""The sparse linear algebra of Newton's method."""
