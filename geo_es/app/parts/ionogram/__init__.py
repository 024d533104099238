"""The parts that show an ionogram and let the user read it. Each sends its script only when it is shown."""
