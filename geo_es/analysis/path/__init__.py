"""What of this one path?"""
