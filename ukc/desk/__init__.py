"""The harbour desk: pages and an API over the same engine and archive."""
