"""Files and services in, plain records out."""
