"""Importing a roster: `sheet` finds the cells of a file, `columns` what they hold, `entries` the people, and `plan`
what to do with each."""
