// Draws a scene (see scene.py) on a Leaflet map. Text only ever enters the page through textContent.
(function () {
  "use strict";
  const geoEs = (window.geoEs = window.geoEs || {});
  const DOUBLE_CLICK_MS = 250;
  // Wide enough to keep what is framed clear of the map's buttons.
  const MARGINS = { paddingTopLeft: [44, 42], paddingBottomRight: [26, 26] };

  function element(tag, className, text) {
    const made = L.DomUtil.create(tag, className);
    made.textContent = text || "";
    return made;
  }

  function symbol(style, scale) {
    const mark = element("span", `symbol ${style.shape}`);
    mark.style.setProperty("--colour", style.colour);
    mark.style.setProperty("--size", `${style.size * (scale || 1)}px`);
    mark.style.setProperty("--fill", style.fill);
    mark.style.setProperty("--line", style.dash ? "dashed" : "solid");
    return mark;
  }

  function marker(shape, style, gestures) {
    const content = element("div", "");
    const name = shape.name && element("span", "name", shape.name);
    content.append(symbol(style, shape.weight), name || "");
    const draggable = "drag" in shape && gestures.includes("drag");
    const made = L.marker(L.GeoJSON.coordsToLatLng(shape.coordinates), {
      icon: L.divIcon({ html: content, iconSize: [0, 0], className: `geo-es-${shape.kind}` }),
      label: { name, sizePx: style.size * (shape.weight || 1), isCentred: style.shape === "blank" },
      opacity: shape.opacity ?? 1,
      draggable,
      keyboard: false,
      bubblingMouseEvents: !draggable,
      zIndexOffset: (draggable ? 5000 : 0) + (name ? 1000 : 0) + style.size * 100,
    });
    made.on("dragstart", () => made.closeTooltip());
    return made.on("dragend", () => geoEs.report("drag", made.getLatLng(), shape.drag));
  }

  function outline(shape, style) {
    const [closed, opacity] = [shape.type === "Polygon", shape.opacity ?? 1];
    return (closed ? L.polygon : L.polyline)(L.GeoJSON.coordsToLatLngs(shape.coordinates, closed ? 1 : 0), {
      className: `geo-es-${shape.kind}`,
      color: style.colour,
      weight: style.size,
      dashArray: style.dash ? "4 5" : null,
      opacity,
      fillOpacity: style.fill * (shape.weight || 1) * opacity,
      smoothFactor: 0.05,
      ring: shape.ring,
    });
  }

  function draw(map, shape, scene) {
    const layer = (shape.type === "Point" ? marker : outline)(shape, scene.styles[shape.kind], scene.gestures);
    if ("pick" in shape && scene.gestures.includes("pick")) {
      layer.options.bubblingMouseEvents = false;
      layer.on("click", (event) => geoEs.report("pick", event.latlng, shape.pick));
    }
    if (shape.reveal) map.panInside(layer.getLatLng(), MARGINS);
    return layer.bindTooltip(() => element("div", "", shape.text), { sticky: true }).addTo(map);
  }

  // Most shapes outlast a redrawing, so only those that differ are made or removed.
  function drawShapes(map, scene) {
    const [before, layers] = [map.geoEs.layers, new Map()];
    let [isAboveNew, markersChanged] = [false, false];
    for (const shape of scene.shapes) {
      const key = JSON.stringify([shape, scene.gestures]);
      if (layers.has(key)) continue;
      const kept = before.get(key);
      layers.set(key, kept || draw(map, shape, scene));
      if (shape.type === "Point") {
        markersChanged ||= !kept;
        // A drag may have moved it, to no effect.
        if (kept?.options.draggable) kept.setLatLng(L.GeoJSON.coordsToLatLng(shape.coordinates));
      } else if (!kept) isAboveNew = true;
      else if (isAboveNew) kept.bringToFront();
    }
    for (const [key, layer] of before) {
      if (layers.has(key)) continue;
      markersChanged ||= layer instanceof L.Marker;
      layer.remove();
    }
    map.geoEs.layers = layers;
    if (markersChanged) map.fire("labelschange");
  }

  function drawLegend(legend, styles) {
    const listed = Object.values(styles).filter((style) => style.legend);
    if (legend.dataset.styles === JSON.stringify(listed)) return;
    legend.dataset.styles = JSON.stringify(listed);
    const entries = listed.map((style) => {
      const entry = element("div", "");
      entry.append(symbol(style), element("span", "", style.legend));
      return entry;
    });
    legend.replaceChildren(...entries);
  }

  function reportClicks(map) {
    let waiting;
    map.on("click dblclick", (event) => {
      clearTimeout(waiting);
      if (event.type === "dblclick" || !map.geoEs.gestures.includes("click")) return;
      waiting = setTimeout(() => geoEs.report("click", event.latlng), DOUBLE_CLICK_MS);
    });
  }

  function prepare(map, isOnPage) {
    const state = { layers: new Map(), bounds: null, moved: false };
    // Leaflet rounds every vertex to a whole pixel, which makes small rings lumpy.
    map.latLngToLayerPoint = (place) => map.project(L.latLng(place)).subtract(map.getPixelOrigin());
    state.fit = () => map.fitBounds(state.bounds, { animate: false, maxZoom: 8, ...MARGINS });
    for (const gesture of ["pointerdown", "wheel", "keydown"]) {
      map.getContainer().addEventListener(gesture, () => (state.moved = true), { passive: true, capture: true });
    }
    // The frame and the style sheets may settle after the first drawing, and the legend may gain a line.
    new ResizeObserver(() => {
      map.invalidateSize({ pan: false });
      if (!state.moved) state.fit();
    }).observe(map.getContainer());
    document.addEventListener("load", () => map.fire("labelschange"), true);
    if (isOnPage) {
      reportClicks(map);
      geoEs.followHeightSlider(() => [...state.layers.values()].filter((layer) => layer.options.ring));
    }
    return state;
  }

  geoEs.markers = (map) => [...(map.geoEs?.layers.values() ?? [])].filter((layer) => layer instanceof L.Marker);

  geoEs.scene = function (map, scene) {
    const state = (map.geoEs = map.geoEs || prepare(map, "Streamlit" in window));
    const frame = map.getContainer().parentElement;
    state.gestures = scene.gestures;
    frame.querySelector(".geo-es-verdict").textContent = scene.caption;
    drawLegend(frame.querySelector(".geo-es-legend"), scene.styles);
    // The view follows a new subject, and stays put when only its drawing changes.
    if (state.subject !== scene.subject) {
      state.subject = scene.subject;
      state.bounds = L.latLngBounds(scene.bounds);
      map.invalidateSize({ pan: false });
      const inSight = state.moved && map.getBounds().contains(state.bounds);
      if (!inSight || map.getBoundsZoom(state.bounds) > map.getZoom() + 2) state.fit();
    }
    drawShapes(map, scene);
  };
})();
