"""Bounds on input, far above real use. Assign to one to change it."""

max_file_bytes = 256 * 2**20
"""The size of one XML file, after decompression."""

max_tags = 10_000_000
"""The start and end tags of one file."""

max_xml_depth = 25_000
"""The nesting of XML elements. Only MathML comes near it."""

max_object_depth = 120
"""The nesting of objects, such as gene associations."""
