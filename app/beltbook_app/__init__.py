"""The command line and the web pages. No logic of its own."""
