"""Text and JFLAP files to theory values, and back."""
