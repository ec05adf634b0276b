"""Raw catalog pages to curated Parquet: read, extract, repair, validate, publish."""
