"""The types that every layer shares, and the checks that decide a status."""
