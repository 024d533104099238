"""Rewrite the map's coastlines from countries-50m.json of the npm package world-atlas.

Usage: python scripts/build_coastlines.py path/to/countries-50m.json
"""

import json
import sys
from pathlib import Path

TARGET = Path(__file__).resolve().parent.parent / "geo_es/drawing/maps/assets/vendor/world.js"
CREDIT = "// Natural Earth 1:50m (public domain), as packed by world-atlas 2.0.2 (ISC, Michael Bostock).\n"


def main(topology_path: str) -> None:
    topology = json.loads(Path(topology_path).read_text(encoding="utf-8"))
    polygons = [
        polygon
        for country in topology["objects"]["countries"]["geometries"]
        for polygon in (country["arcs"] if country["type"] == "MultiPolygon" else [country["arcs"]])
    ]
    arcs = [[step for point in arc for step in point] for arc in topology["arcs"]]
    world = {**topology["transform"], "arcs": arcs, "polygons": polygons}
    TARGET.write_text(f"{CREDIT}window.geoEsWorld={json.dumps(world, separators=(',', ':'))};\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1])
