"""The processes that do the jobs: a Celery worker, its pool, its courier, and the scheduler."""
