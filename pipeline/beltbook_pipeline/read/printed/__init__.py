"""PDFs and pictures to pages.

`pdf` and `ocr` turn a page into the same `Marks` (words, rules, shading), and `layout` finds the
tables and the reading order in those. Nothing is imported here, since each of them is slow to load.
"""
