"""OUTPUT2 files."""
