// Range rings, worked out in the browser so that they can follow the height slider. Leaflet's own circles are not true.
(function () {
  "use strict";
  const geoEs = (window.geoEs = window.geoEs || {});
  const EQUATORIAL_RADIUS_KM = 6378.137;
  const ECCENTRICITY_SQUARED = 0.00669438;
  const RADIANS = Math.PI / 180;
  const SIDES = 48;

  // The ring is laid on the sphere that fits WGS-84 from east to west at its centre, and its northings are then
  // stretched to the meridian's own curvature. At 200 km it is within 100 m of the geodesic ring.
  geoEs.ringPoints = function (centre, radiusKm) {
    const lat = centre.lat_deg * RADIANS;
    const squeeze = 1 - ECCENTRICITY_SQUARED * Math.sin(lat) ** 2;
    const arc = (radiusKm * Math.sqrt(squeeze)) / EQUATORIAL_RADIUS_KM;
    const stretch = squeeze / (1 - ECCENTRICITY_SQUARED);
    return Array.from({ length: SIDES + 1 }, (_, side) => {
      const bearing = (2 * Math.PI * side) / SIDES;
      const sine = Math.sin(lat) * Math.cos(arc) + Math.cos(lat) * Math.sin(arc) * Math.cos(bearing);
      const east = Math.atan2(Math.sin(bearing) * Math.sin(arc) * Math.cos(lat), Math.cos(arc) - Math.sin(lat) * sine);
      return [(lat + (Math.asin(sine) - lat) * stretch) / RADIANS, centre.lon_deg + east / RADIANS];
    });
  };
})();
