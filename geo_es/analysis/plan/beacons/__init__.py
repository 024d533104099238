"""The figures of each beacon in a plan."""
