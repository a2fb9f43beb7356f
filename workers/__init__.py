"""The processes that do the jobs: a Celery worker, its grading processes and delivery threads, and the scheduler."""
