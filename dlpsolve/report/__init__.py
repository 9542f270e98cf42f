"""Everything that a person reads: summaries, tables, the live trace and pictures."""
