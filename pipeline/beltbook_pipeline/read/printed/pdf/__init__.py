"""The text layer and the line art of a PDF page to words and rules."""
