"""From charts and surveys to the legs of a route."""
