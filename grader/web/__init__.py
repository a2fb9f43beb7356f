"""The web application, which mounts the features."""
