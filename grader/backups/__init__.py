"""Backups: the whole database as one file, which either kind of database and every later release can take."""
