"""Every reader on damaged files: the only outcomes allowed are a result and an InputError."""
