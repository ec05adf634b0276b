"""Words and rules to tables and lines in reading order. Distances are in ems of the nearby type."""
