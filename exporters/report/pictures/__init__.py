"""Charts, plans and elevations, as SVG that every form shares."""
