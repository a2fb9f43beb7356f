"""What teachers edit: problems, assignments and whole courses, with the routes and pages for each."""
