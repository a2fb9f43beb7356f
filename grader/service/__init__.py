"""What the features of the service share: settings, the database, the job queue, errors and events."""
