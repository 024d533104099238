"""Bytes to text, rows and records: archives, code pages, delimited text, workbooks and XML."""
