"""What stewards record in corrections.csv: the file, applying it, and adding to it."""
