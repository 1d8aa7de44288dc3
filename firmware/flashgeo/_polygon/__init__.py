"""Questions to a polygon's edges: what a ray meets first, and which edge is nearest."""
