"""Comparisons that record evidence, and the pandera schemas that decide what is suspect."""
