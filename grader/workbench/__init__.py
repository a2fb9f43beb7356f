"""Where a student works: reading an answer as it is written, trying words on it, and the pages around that."""
