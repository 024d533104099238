"""What the other layers share of radio: callsigns, modes, stations, spots and times."""
