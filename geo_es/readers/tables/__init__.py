"""The one reader of tables. Logs, beacon lists and soundings each give it a schema."""
