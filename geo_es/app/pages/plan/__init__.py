"""The Beacons page."""
