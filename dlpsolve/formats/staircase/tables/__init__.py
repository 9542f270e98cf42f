"""Numbers, members and dates from CSV files and workbooks, as people save them."""
