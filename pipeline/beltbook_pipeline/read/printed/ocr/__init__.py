"""Pictures of pages to words and rules."""
