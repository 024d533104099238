// Draws a scene (see scene.py) on a Leaflet map. Text only ever enters the page through textContent.
(function () {
  "use strict";
  const geoEs = (window.geoEs = window.geoEs || {});
  // As a share of the view, on each side.
  const KEPT_BEYOND_VIEW = 0.5;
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

  // The browser sorts all its layers anew at every change to the page. It gives a marker a layer of its own if that is
  // placed in three dimensions, as Leaflet does, or lies far from the others.
  const FlatMarker = L.Marker.extend({
    _setPos(point) {
      L.Marker.prototype._setPos.call(this, point);
      if (this.getElement()) this.getElement().style.transform = `translate(${point.x}px, ${point.y}px)`;
    },
  });

  function hideFarMarkers(map) {
    const near = map.getBounds().pad(KEPT_BEYOND_VIEW);
    for (const marker of geoEs.markers(map)) marker.getElement().classList.toggle("far", !near.contains(marker.getLatLng()));
  }

  function marker(map, shape, style, gestures) {
    const content = element("div", "");
    const name = shape.name && element("span", "name", shape.name);
    content.append(symbol(style, shape.weight), name || "");
    const draggable = "drag" in shape && gestures.includes("end");
    const made = new FlatMarker(L.GeoJSON.coordsToLatLng(shape.coordinates), {
      icon: L.divIcon({ html: content, iconSize: [0, 0], className: `geo-es-${shape.kind}` }),
      label: { name, sizePx: style.size * (shape.weight || 1), isCentred: style.shape === "blank" },
      opacity: shape.opacity ?? 1,
      draggable,
      keyboard: false,
      zIndexOffset: (draggable ? 5000 : 0) + (name ? 1000 : 0) + (shape.card?.links ? 200 : 0) + style.size * 100,
    });
    made.on("dragstart", () => {
      map.closePopup();
      made.closeTooltip();
    });
    made.on("drag", () => followDrag(map));
    return made.on("dragend", () => geoEs.report("end", { end: shape.drag, place: geoEs.locatorAt(made.getLatLng()) }));
  }

  // Until the server answers, the path is the great circle between the ends, wherever they are.
  function followDrag(map) {
    const ends = geoEs.markers(map).filter((end) => end.options.draggable);
    const line = [...map.geoEs.layers.values()].find((layer) => layer.options.shape.kind === "path");
    if (!line || ends.length !== 2) return;
    line.options.isDragged = true;
    line.setLatLngs(geoEs.greatCircle(...ends.map((end) => end.getLatLng())));
  }

  function outline(shape, style) {
    const [closed, opacity] = [shape.type === "Polygon", shape.opacity ?? 1];
    const points = shape.ring ? geoEs.ringPoints(shape.ring, shape.ring.radius_km) : L.GeoJSON.coordsToLatLngs(shape.coordinates, closed ? 1 : 0);
    return (closed ? L.polygon : L.polyline)(points, {
      className: `geo-es-${shape.kind}`,
      color: style.colour,
      weight: style.size,
      dashArray: style.dash ? "4 5" : null,
      opacity,
      fillOpacity: style.fill * (shape.weight || 1) * opacity,
      smoothFactor: 0.05,
      radiusKm: shape.ring?.radius_km,
    });
  }

  const tooltipText = ({ shape, radiusKm }) => (shape.ring ? `${shape.ring.words} ${Math.round(radiusKm)} km` : shape.text);

  // Where symbols overlap, a click is for the one whose centre is nearest. One on a name is for that name's.
  function nearestMarker(map, clicked, { originalEvent }) {
    const point = map.mouseEventToContainerPoint(originalEvent);
    const apartPx = (each) => map.latLngToContainerPoint(each.getLatLng()).distanceTo(point);
    if (!originalEvent.target.closest(".symbol")) return clicked;
    const others = geoEs.markers(map).filter((each) => !each.options.label.isCentred && apartPx(each) < apartPx(clicked) - 1);
    return others.sort((one, other) => apartPx(one) - apartPx(other))[0] ?? clicked;
  }

  function draw(map, shape, scene) {
    const style = scene.styles[shape.kind];
    const layer = shape.type === "Point" ? marker(map, shape, style, scene.gestures) : outline(shape, style);
    const picks = "pick" in shape && scene.gestures.includes("pick");
    const hasCard = "card" in shape || (shape.type === "Point" && style.shape !== "blank");
    layer.options.bubblingMouseEvents = !picks && !hasCard;
    if (picks) layer.on("click", () => geoEs.report("pick", { pick: shape.pick }));
    if (hasCard) {
      layer.on("click", (event) => {
        const meant = layer.getLatLng && !picks ? nearestMarker(map, layer, event) : layer;
        geoEs.openCard(map, meant.getLatLng?.() ?? event.latlng, meant.options.shape);
      });
    }
    return layer.bindTooltip(() => element("div", "", tooltipText(layer.options)), { sticky: true }).addTo(map);
  }

  function resizeRing(layer, radiusKm) {
    if (Math.abs(layer.options.radiusKm - radiusKm) < 1e-6) return;
    layer.options.radiusKm = radiusKm;
    layer.setLatLngs(geoEs.ringPoints(layer.options.shape.ring, radiusKm));
  }

  function followHeight(layers, heightKm) {
    for (const layer of layers.values()) {
      const { ring } = layer.options.shape;
      if (ring?.slider_km) resizeRing(layer, (ring.radius_km * heightKm) / ring.slider_km);
    }
  }

  // A ring is the same ring at any size.
  const identity = (shape) => (shape.ring ? [shape.kind, shape.ring.lat_deg, shape.ring.lon_deg] : shape);

  // Most shapes outlast a redrawing, so only those that differ are made or removed.
  function drawShapes(map, scene) {
    const [before, layers] = [map.geoEs.layers, new Map()];
    let [isAboveNew, markersChanged] = [false, false];
    for (const shape of scene.shapes) {
      const key = JSON.stringify([identity(shape), scene.gestures]);
      if (layers.has(key)) continue;
      const kept = before.get(key)?.options.isDragged ? undefined : before.get(key);
      layers.set(key, kept || draw(map, shape, scene));
      layers.get(key).options.shape = shape;
      if (shape.ring) resizeRing(layers.get(key), shape.ring.radius_km);
      if (shape.type === "Point") {
        markersChanged ||= !kept;
        // A drag may have moved it, to no effect.
        const place = L.GeoJSON.coordsToLatLng(shape.coordinates);
        if (kept && !kept.getLatLng().equals(place)) kept.setLatLng(place);
      } else if (!kept) isAboveNew = true;
      else if (isAboveNew) kept.bringToFront();
    }
    for (const [key, layer] of before) {
      if (layers.get(key) === layer) continue;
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

  // Moves only as far as is needed to show what is picked, and goes back when nothing is.
  function reveal(map, state, bounds) {
    if (JSON.stringify(bounds) === JSON.stringify(state.revealed)) return;
    state.revealed = bounds;
    if (!state.moved) state.fit();
    else if (bounds && !map.getBounds().contains(bounds)) {
      state.viewBefore ??= [map.getCenter(), map.getZoom()];
      map.fitBounds(bounds, { animate: false, maxZoom: map.getZoom(), ...MARGINS });
    } else if (!bounds && state.viewBefore) map.setView(...state.viewBefore, { animate: false });
    if (!bounds) state.viewBefore = null;
    state.card?.update(); // which brings an open card wholly back into view
  }

  function prepare(map, isOnPage) {
    const state = { layers: new Map(), bounds: null, revealed: null, viewBefore: null, moved: false };
    // Leaflet rounds every vertex to a whole pixel, which makes small rings lumpy.
    map.latLngToLayerPoint = (place) => map.project(L.latLng(place)).subtract(map.getPixelOrigin());
    state.fit = () => {
      const all = L.latLngBounds([]).extend(state.bounds).extend(state.revealed);
      map.fitBounds(all, { animate: false, maxZoom: 8, ...MARGINS });
    };
    map.on("dragstart", () => (state.viewBefore = null));
    for (const gesture of ["pointerdown", "wheel", "keydown"]) {
      map.getContainer().addEventListener(gesture, () => (state.moved = true), { passive: true, capture: true });
    }
    // The frame and the style sheets may settle after the first drawing, and the legend may gain a line.
    new ResizeObserver(() => {
      map.invalidateSize({ pan: false });
      if (!state.moved) state.fit();
    }).observe(map.getContainer());
    document.addEventListener("load", (event) => event.target.tagName === "LINK" && map.fire("labelschange"), true);
    map.on("move moveend resize labelschange", () => hideFarMarkers(map));
    if (isOnPage) {
      geoEs.offerBareCards(map);
      geoEs.followHeightSlider((heightKm) => followHeight(state.layers, heightKm));
    }
    return state;
  }

  geoEs.element = element;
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
      Object.assign(state, { bounds: L.latLngBounds(scene.bounds), revealed: null, viewBefore: null });
      map.invalidateSize({ pan: false });
      const inSight = state.moved && map.getBounds().contains(state.bounds);
      if (!inSight || map.getBoundsZoom(state.bounds) > map.getZoom() + 2) state.fit();
    }
    reveal(map, state, scene.revealed);
    drawShapes(map, scene);
    map.fire("scenedrawn");
  };
})();
