"""The job file, validated once."""
