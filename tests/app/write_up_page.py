"""A page with only the write-up's buttons. For test_write_up_controls.py."""

from geo_es.app.parts.write_up import write_up_controls
from tests.made_up_cases import whole_case

write_up_controls(whole_case(), "write-up")
