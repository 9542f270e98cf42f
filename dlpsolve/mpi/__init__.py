"""The interior method on several MPI ranks."""
