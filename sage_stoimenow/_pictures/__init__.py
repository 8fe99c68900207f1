"""Pictures of plain data. A diagram is laid out once, as a scene, for Sage and for TikZ."""
