"""Set tables as PDFs in several looks, and degrade those into scans. Tests and benchmarks share this."""
