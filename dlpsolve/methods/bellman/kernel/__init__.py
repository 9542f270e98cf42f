"""The compiled recursion of Bellman's method."""
