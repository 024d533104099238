"""geo-es live"""
