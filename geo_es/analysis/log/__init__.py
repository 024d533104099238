"""Which contacts of this log could an ionosonde check, and what did it find?"""
