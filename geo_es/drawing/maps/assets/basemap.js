// The layers under every geo-es map: land and borders, and the locator grid. Both are drawn on
// canvas tiles, so they repeat either side of 180° and need no network.
(function () {
  "use strict";
  const TILE = 256;
  const worldX = (lon) => (lon + 180) / 360;
  const worldY = (lat) => 0.5 - Math.asinh(Math.tan((Math.max(-86, Math.min(86, lat)) * Math.PI) / 180)) / (2 * Math.PI);
  // Kept here and not in map.css, which may arrive after the first tiles are painted.
  const PALETTES = {
    light: { sea: "#dce9f2", land: "#f8f6f0", coast: "#a3adb3", grid: "#5d6b78", ink: "#1c2630", panel: "#ffffffe6" },
    dark: { sea: "#101b26", land: "#2a343e", coast: "#5b6873", grid: "#93a3b1", ink: "#eef2f5", panel: "#161d25e6" },
  };
  const colour = (map, name) => map.getContainer().style.getPropertyValue(name);

  function decodeLand(world) {
    const arcs = world.arcs.map((steps) => {
      const points = [];
      for (let at = 0, x = 0, y = 0; at < steps.length; at += 2) {
        x += steps[at];
        y += steps[at + 1];
        points.push([x * world.scale[0] + world.translate[0], y * world.scale[1] + world.translate[1]]);
      }
      return points;
    });
    return world.polygons.map((rings) => {
      const land = { rings: [], left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
      for (const ring of rings) {
        const points = ring.flatMap((index) => (index < 0 ? arcs[~index].slice().reverse() : arcs[index]));
        if (points.every(([, lat]) => lat < -89)) continue;
        let previous = points[0][0];
        const line = points.map(([lon, lat]) => {
          previous = lon + 360 * Math.round((previous - lon) / 360);
          return [worldX(previous), worldY(lat)];
        });
        const [first, last] = [line[0], line[line.length - 1]];
        // Antarctica's coast goes right round, so it closes below the map.
        if (Math.abs(last[0] - first[0]) > 0.5) line.push([last[0], 1.1], [first[0], 1.1]);
        for (const [x, y] of line) {
          land.left = Math.min(land.left, x);
          land.right = Math.max(land.right, x);
          land.top = Math.min(land.top, y);
          land.bottom = Math.max(land.bottom, y);
        }
        land.rings.push(line);
      }
      return land;
    });
  }

  function canvasLayer(options, paint) {
    const layer = L.gridLayer(options);
    layer.createTile = function (coords) {
      const tile = document.createElement("canvas");
      const density = Math.min(2, window.devicePixelRatio || 1);
      tile.width = tile.height = TILE * density;
      const pen = tile.getContext("2d");
      pen.scale(density, density);
      paint(pen, coords.x * TILE, coords.y * TILE, TILE * 2 ** coords.z);
      return tile;
    };
    return layer;
  }

  function landLayer(map) {
    const lands = decodeLand(window.geoEsWorld);
    return canvasLayer({ attribution: "Natural Earth", className: "geo-es-land" }, (pen, left, top, size) => {
      pen.fillStyle = colour(map, "--land");
      pen.strokeStyle = colour(map, "--coast");
      pen.lineWidth = 0.8;
      pen.lineJoin = "round";
      for (const land of lands) {
        if (land.bottom * size < top || land.top * size > top + TILE) continue;
        for (const turn of [-1, 0, 1]) {
          if ((land.right + turn) * size < left || (land.left + turn) * size > left + TILE) continue;
          pen.beginPath();
          for (const line of land.rings) {
            line.forEach(([x, y], at) => pen[at ? "lineTo" : "moveTo"]((x + turn) * size - left, y * size - top));
            pen.closePath();
          }
          pen.fill("evenodd");
          pen.stroke();
        }
      }
    });
  }

  function locatorName(column, row, pairs) {
    let name = "";
    for (const [first, count] of [["A", 18], ["0", 10], ["a", 24]].slice(0, pairs).reverse()) {
      name = String.fromCharCode(first.charCodeAt(0) + (column % count), first.charCodeAt(0) + (row % count)) + name;
      [column, row] = [Math.floor(column / count), Math.floor(row / count)];
    }
    return name;
  }

  function gridLayer(map) {
    return canvasLayer({ zIndex: 3, className: "geo-es-grid" }, (pen, left, top, size) => {
      const pairs = size > 200000 ? 3 : size > 6000 ? 2 : 1;
      const cells = [18, 180, 4320][pairs - 1];
      const rowY = (row) => worldY((row * 180) / cells - 90) * size - top;
      pen.strokeStyle = pen.fillStyle = colour(map, "--grid");
      pen.font = "10px sans-serif";
      pen.textAlign = "center";
      pen.lineWidth = 0.5;
      for (let row = 0; row < cells; row++) {
        const [south, north] = [rowY(row), rowY(row + 1)];
        if (south < -12 || north > TILE + 12) continue;
        for (let column = Math.floor((left / size) * cells); (column / cells) * size < left + TILE; column++) {
          const west = (column / cells) * size - left;
          pen.strokeRect(west, north, size / cells, south - north);
          pen.fillText(locatorName(column, row, pairs), west + size / cells / 2, (north + south) / 2 + 4);
        }
      }
    });
  }

  // Inside the page, Streamlit sets --background-color; a saved map follows the system.
  function isDark() {
    const page = getComputedStyle(document.documentElement).getPropertyValue("--background-color").trim();
    return page ? parseInt(page.slice(1, 3), 16) < 128 : matchMedia("(prefers-color-scheme: dark)").matches;
  }

  window.geoEsBasemap = function (map) {
    map.getContainer().classList.add("geo-es");
    const [land, grid] = [landLayer(map), gridLayer(map)];
    const followTheme = () => {
      const palette = isDark() ? PALETTES.dark : PALETTES.light;
      if (colour(map, "--sea") === palette.sea) return;
      for (const [name, value] of Object.entries(palette)) map.getContainer().style.setProperty(`--${name}`, value);
      // GridLayer.redraw fails at a fractional zoom, so the layers are put on afresh.
      for (const layer of [land, grid]) if (map.hasLayer(layer)) layer.remove().addTo(map);
    };
    followTheme();
    land.addTo(map);
    const optional = { "Locator grid": grid };
    // OpenStreetMap refuses a page with no Referer, such as a saved file.
    if (location.protocol.startsWith("http")) {
      optional["Street map (needs internet)"] = L.tileLayer("https://tile.openstreetmap.org/{z}/{x}/{y}.png", {
        zIndex: 2,
        attribution: "© OpenStreetMap contributors",
      });
    }
    const control = L.control.layers(null, optional).addTo(map);
    control.getContainer().querySelector(".leaflet-control-layers-toggle").textContent = "Layers";
    map.attributionControl.setPrefix("Leaflet");
    L.control.scale({ imperial: false }).addTo(map);
    window.addEventListener("message", followTheme);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", followTheme);
  };
})();
