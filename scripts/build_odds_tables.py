"""Rewrite the maps of foEs and of magnetic dip that the odds rest on. Needs the PyIRI package."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import PyIRI
from PyIRI import igrf_library, main_library

PACKAGE = Path(__file__).resolve().parent.parent / "geo_es"
DIP_EPOCH = 2025.0
DIP_HEIGHT_KM = 300.0
DIP_STEP_DEG = 3


def foes_maps() -> dict[str, Any]:
    months = [main_library.read_ccir_ursi_coeff(m, PyIRI.coeff_dir, output_deciles=True) for m in range(1, 13)]
    *_, median, _, upper = zip(*months, strict=True)
    powers = main_library.highest_power_of_extension()["QM"]
    return {
        "credit": f"Coefficients from PyIRI {PyIRI.__version__} (MIT licence), averaged over its two solar levels.",
        "median": {"powers": powers["Es_median"], "coefficients": np.mean(median, axis=-1).round(4).tolist()},
        "upper_decile": {"powers": powers["Es_upper"], "coefficients": np.mean(upper, axis=-1).round(4).tolist()},
    }


def dip_map() -> dict[str, Any]:
    lon_deg, lat_deg = np.meshgrid(np.arange(-180, 181, DIP_STEP_DEG), np.arange(-90, 91, DIP_STEP_DEG))
    off_the_poles_deg = lat_deg.clip(-89.99, 89.99).ravel()
    dip_deg = igrf_library.inclination(PyIRI.coeff_dir, DIP_EPOCH, lon_deg.ravel(), off_the_poles_deg, DIP_HEIGHT_KM)
    return {
        "credit": f"IGRF at {DIP_HEIGHT_KM:g} km for {DIP_EPOCH:g}, through PyIRI {PyIRI.__version__} (MIT licence).",
        "step_deg": DIP_STEP_DEG,
        "dip_deg": dip_deg.reshape(lat_deg.shape).round(1).tolist(),
    }


def main() -> None:
    for name, content in (("model/foes_maps.json", foes_maps()), ("earth/dip_map.json", dip_map())):
        (PACKAGE / name).write_text(json.dumps(content, separators=(",", ":")) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
