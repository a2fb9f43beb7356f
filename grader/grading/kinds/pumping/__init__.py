"""Both pumping lemmas, as games against the server."""
