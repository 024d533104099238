"""ADIF in its usual form, <NAME:length>value."""
