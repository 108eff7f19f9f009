"""The optional parts, and what to say when one is not installed."""

from importlib.util import find_spec

from ukc.errors import bad_input

_MODULES = {
    "pdf": ("typst", "pyhanko"),
    "web": ("fastapi", "uvicorn", "argon2", "python_multipart"),
    "analysis": ("SALib", "matplotlib"),
    "charts": ("pyogrio", "rasterio", "h5py", "shapely", "pyproj", "scipy"),
    "postgresql": ("psycopg",),
}


def has_extra(name: str) -> bool:
    return all(find_spec(module) for module in _MODULES[name])


def need_extra(name: str, purpose: str) -> None:
    if not has_extra(name):
        fix = f'In the folder that ukc was installed from, run: python -m pip install ".[{name}]"'
        raise bad_input(f"{purpose} needs the optional extra '{name}', which is not installed.", fix)
