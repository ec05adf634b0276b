"""Pages to the rows of one kind of table. Knows layouts and kinds, never makers or file formats."""
