"""GIRO, the public archive of ionosonde readings."""
