"""One person's data: finding it, exporting it and erasing it."""
