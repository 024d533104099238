// What passes between a map and the page around it: clicks and drags go out, and the height slider comes in.
(function () {
  "use strict";
  const geoEs = (window.geoEs = window.geoEs || {});
  const EARTH_RADIUS_KM = 6371;
  const RING_SIDES = 48;
  const RADIANS = Math.PI / 180;

  // The time makes a repeated click count as a change, and only a change reaches the server.
  geoEs.report = function (gesture, place, handle) {
    const { lat, lng } = place.wrap();
    window.Streamlit.setComponentValue({ gesture, lat_deg: lat, lon_deg: lng, handle, time_ms: Date.now() });
  };

  // A ring on a sphere stands in for the exact one, which the server sends when the slider is let go.
  function ringOnSphere(latDeg, lonDeg, radiusKm) {
    const [lat, arc] = [latDeg * RADIANS, radiusKm / EARTH_RADIUS_KM];
    return Array.from({ length: RING_SIDES + 1 }, (_, side) => {
      const bearing = (2 * Math.PI * side) / RING_SIDES;
      const sine = Math.sin(lat) * Math.cos(arc) + Math.cos(lat) * Math.sin(arc) * Math.cos(bearing);
      const east = Math.atan2(Math.sin(bearing) * Math.sin(arc) * Math.cos(lat), Math.cos(arc) - Math.sin(lat) * sine);
      return [Math.asin(sine) / RADIANS, lonDeg + east / RADIANS];
    });
  }

  // `rings` returns the layers that follow the slider, each with a `ring` among its options.
  geoEs.followHeightSlider = function (rings) {
    let slider;
    const resize = () => {
      for (const layer of rings()) {
        const { latDeg, lonDeg, radiusPerHeight } = layer.options.ring;
        layer.setLatLngs(ringOnSphere(latDeg, lonDeg, radiusPerHeight * Number(slider.value)));
      }
    };
    // Streamlit tells nobody of a drag until it ends, but the slider's own element changes all along.
    const watcher = new MutationObserver(resize);
    const watch = (event) => {
      const widget = event.target.closest?.('[class*="st-key-"]');
      if (!/st-key-\w+-height(\s|$)/.test(widget?.className ?? "")) return;
      slider = widget.querySelector("input[type=range]");
      watcher.disconnect();
      if (slider) watcher.observe(slider, { attributeFilter: ["aria-valuetext"] });
    };
    const leaving = new AbortController();
    for (const gesture of ["pointerdown", "keydown"]) {
      parent.document.addEventListener(gesture, watch, { capture: true, signal: leaving.signal });
    }
    window.addEventListener("pagehide", () => {
      leaving.abort();
      watcher.disconnect();
    });
  };
})();
