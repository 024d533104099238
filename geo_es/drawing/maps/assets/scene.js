// Draws a scene (see scene.py) on a Leaflet map. Text only ever enters the page through textContent.
(function () {
  "use strict";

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

  function marker(shape, style) {
    const content = element("div", "");
    content.append(symbol(style, shape.weight));
    if (shape.name) content.append(element("span", "name", shape.name));
    const icon = L.divIcon({ html: content, iconSize: [0, 0], className: `geo-es-${shape.kind}` });
    const options = { icon, keyboard: false, bubblingMouseEvents: true, zIndexOffset: style.size * 100 + (shape.name ? 1000 : 0) };
    return L.marker(L.GeoJSON.coordsToLatLng(shape.coordinates), options);
  }

  function outline(shape, style) {
    const closed = shape.type === "Polygon";
    return (closed ? L.polygon : L.polyline)(L.GeoJSON.coordsToLatLngs(shape.coordinates, closed ? 1 : 0), {
      className: `geo-es-${shape.kind}`,
      color: style.colour,
      weight: style.size,
      dashArray: style.dash ? "4 5" : null,
      fillOpacity: style.fill * (shape.weight || 1),
      smoothFactor: 0.05,
    });
  }

  // Names that would overlap are hidden, the more important (later) marker keeping its own.
  function thinNames(map) {
    const names = [...map.geoEs.markers.values()].flatMap((layer) => [...layer.getElement().querySelectorAll(".name")]).reverse();
    const boxes = names.map((name) => name.getBoundingClientRect());
    const shown = [];
    names.forEach((name, at) => {
      const box = boxes[at];
      const hit = shown.some((o) => box.left < o.right && o.left < box.right && box.top < o.bottom && o.top < box.bottom);
      name.style.visibility = hit ? "hidden" : "visible";
      if (!hit) shown.push(box);
    });
  }

  function prepare(map) {
    const state = { legend: element("details", "geo-es-legend"), markers: new Map(), bounds: null, moved: false };
    // Leaflet rounds every vertex to a whole pixel, which makes small rings lumpy.
    map.latLngToLayerPoint = (place) => map.project(L.latLng(place)).subtract(map.getPixelOrigin());
    state.legend.open = map.getSize().x > 520;
    const control = L.control({ position: "bottomright" });
    control.onAdd = () => state.legend;
    control.addTo(map);
    L.DomEvent.disableClickPropagation(state.legend);
    state.fit = () => {
      const legendWidth = map.getSize().x > 520 ? 150 : 0;
      map.fitBounds(state.bounds, { animate: false, maxZoom: 8, paddingTopLeft: [24, 24], paddingBottomRight: [24 + legendWidth, 24] });
    };
    map.on("zoomend", () => thinNames(map));
    for (const gesture of ["pointerdown", "wheel", "keydown"]) {
      map.getContainer().addEventListener(gesture, () => (state.moved = true), { passive: true, capture: true });
    }
    // The frame and the style sheets may settle after the first drawing.
    new ResizeObserver(() => {
      map.invalidateSize();
      if (!state.moved) state.fit();
      thinNames(map);
    }).observe(map.getContainer());
    document.addEventListener("load", () => thinNames(map), true);
    return state;
  }

  window.geoEsScene = function (map, group, scene) {
    const state = (map.geoEs = map.geoEs || prepare(map));
    // The view follows a new subject, and stays put when only its drawing changes.
    if (state.subject !== scene.subject) {
      state.subject = scene.subject;
      state.bounds = L.latLngBounds(scene.bounds);
      const inSight = state.moved && map.getBounds().contains(state.bounds);
      if (!inSight || map.getBoundsZoom(state.bounds) > map.getZoom() + 2) state.fit();
    }
    const draw = (make, shape, parent) =>
      make(shape, scene.styles[shape.kind]).bindTooltip(() => element("div", "", shape.text), { sticky: true }).addTo(parent);
    // The page replaces `group` at each redrawing. Markers are slow to make and seldom change, so they are kept apart.
    const markers = new Map();
    let changed = false;
    for (const shape of scene.shapes) {
      const key = shape.type === "Point" && JSON.stringify(shape);
      if (!key) draw(outline, shape, group);
      else if (!markers.has(key)) {
        changed ||= !state.markers.has(key);
        markers.set(key, state.markers.get(key) || draw(marker, shape, map));
      }
    }
    state.markers.forEach((layer, key) => markers.has(key) || layer.remove());
    changed ||= markers.size !== state.markers.size;
    state.markers = markers;
    const rows = Object.values(scene.styles).filter((style) => style.legend).map((style) => {
      const row = element("div", "");
      row.append(symbol(style), element("span", "", style.legend));
      return row;
    });
    state.legend.replaceChildren(element("summary", "", "Legend"), ...rows);
    state.legend.hidden = !rows.length;
    if (scene.caption && !state.caption) {
      state.caption = L.control({ position: "topleft" });
      state.caption.onAdd = () => element("div", "geo-es-verdict", scene.caption);
      state.caption.addTo(map);
    }
    if (changed) requestAnimationFrame(() => thinNames(map));
  };
})();
