"""Writing, checking, publishing, importing and exporting the problems of a course."""
