"""Files as bytes, text, tables, XML, ZIP and YAML. It knows nothing of ships."""
