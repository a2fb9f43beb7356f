"""Questions that are not about one given object."""
