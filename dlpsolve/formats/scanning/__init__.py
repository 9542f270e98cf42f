"""What the compiled tokenizers of MPS and LP share: numbers, name tables and growing lists of records."""
