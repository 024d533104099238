"""Rewrite the gyro_mhz column of stations.csv from IGRF at 100 km. Needs the ppigrf package."""

import csv
from datetime import datetime
from pathlib import Path

import numpy as np
import ppigrf

STATIONS = Path(__file__).resolve().parent.parent / "stations.csv"
EPOCH = datetime(2025, 1, 1)  # noqa: DTZ001 - ppigrf takes only naive times
HEIGHT_KM = 100
MHZ_PER_NANOTESLA = 2.799249e-5  # e / (2 pi m) for the electron


def gyro_mhz(lat_deg: float, lon_deg: float) -> float:
    return float(np.linalg.norm(ppigrf.igrf(lon_deg, lat_deg, HEIGHT_KM, EPOCH))) * MHZ_PER_NANOTESLA


def main() -> None:
    with STATIONS.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        if row["kind"] == "ionosonde":
            row["gyro_mhz"] = f"{gyro_mhz(float(row['lat_deg']), float(row['lon_deg'])):.2f}"
    with STATIONS.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    main()
