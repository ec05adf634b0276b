"""Printed text and a law to a value, a status and the evidence. Knows nothing of layout."""
