"""Maps, charts and tables from results. They return objects and show nothing."""
