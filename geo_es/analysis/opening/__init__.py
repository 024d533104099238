"""What does a reported path mean for my home?"""
