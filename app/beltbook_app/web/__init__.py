"""The pages and the HTTP API of `beltbook serve`."""
