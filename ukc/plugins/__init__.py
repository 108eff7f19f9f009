"""The plugin interface, and the catalogue of what is installed."""
