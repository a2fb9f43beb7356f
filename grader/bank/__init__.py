"""The problems of each course, in versions, and the bank that ships with the grader."""
