"""Least depths from charts and surveys. Only the process that `apart` starts loads the libraries that read them."""
