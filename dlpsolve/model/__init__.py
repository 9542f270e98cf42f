"""What a problem and its answer are: the types that every layer shares."""
