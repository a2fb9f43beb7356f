"""The mathematics: values, and algorithms on them. Nothing here reads, writes or words a message."""
