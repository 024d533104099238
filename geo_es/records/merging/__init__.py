"""Makes one contact of its records in several files, whatever the files are called and in whatever order they come."""
