"""Numbers, dates and times, however they are spelt."""
