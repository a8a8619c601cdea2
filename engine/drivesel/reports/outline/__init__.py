"""Makes the outline drawing of a drive: one set of shapes, written as SVG or as DXF."""
