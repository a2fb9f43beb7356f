"""The processes that do the jobs: a Celery worker, its pool, and the scheduler."""
