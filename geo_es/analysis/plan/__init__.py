"""Which beacons should I monitor?"""
