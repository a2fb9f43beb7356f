"""Importing a roster: `sheet` finds the cells of a file (of an Excel file, through `workbook`), `headings` and
`columns` what they hold, `entries` the people, and `plan` what to do with each."""
