"""How the whole installation is doing: for an admin on a page and in the API, and for Prometheus."""
