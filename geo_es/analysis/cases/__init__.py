"""A case: one report with its evidence, to be kept and published."""
