"""Times OpenTNSim on a grid from windows.py. It runs in an environment of its own, and prints seconds."""

import statistics
import sys
import time
from itertools import pairwise
from types import SimpleNamespace

import networkx
import numpy as np
import xarray
from opentnsim.vessel_traffic_service.vessel_traffic_service import VesselTrafficService
from shapely import LineString

grid = np.load(sys.argv[1])
times, depths = grid["times"].astype("datetime64[s]").astype("datetime64[ns]"), grid["depths"]
nodes = [f"Leg {number}" for number in range(depths.size)]
graph = networkx.MultiDiGraph()
graph.add_nodes_from((node, {"LAT": 0.0, "MBL": -depth}) for node, depth in zip(nodes, depths, strict=True))
for index, (start, end) in enumerate(pairwise(nodes)):
    graph.add_edge(start, end, length=1111.2, geometry=LineString([(index / 100, 0), ((index + 1) / 100, 0)]))
levels = np.repeat(grid["levels"][:, None], depths.size, axis=1)
water = xarray.Dataset(
    {"Water level": (("TIME", "STATION"), levels), "MBL": (("TIME", "STATION"), levels * 0 - depths)},
    {"TIME": times, "STATION": nodes},
)
service = VesselTrafficService(graph, hydrodynamic_information=water)
manager = sys.modules[VesselTrafficService.__module__].HydrodynamicDataManager()
manager.hydrodynamic_data, manager.hydrodynamic_times = water, times  # plain times: its own default is far slower
world = SimpleNamespace(vessel_traffic_service=service, now=float(grid["times"][0]))
vessel = SimpleNamespace(T=10.5, v=8 * 1852 / 3600, metadata={"ukc": 1.05}, env=world, multidigraph=graph)

taken = []
for _ in range(3):
    began = time.perf_counter()
    found = service.provide_minimum_available_water_depth_along_route(vessel, nodes, times[0], times[-1])
    taken.append(time.perf_counter() - began)
    assert len(found) > 0.99 * times.size and found.shape[1] == depths.size + 1
print(statistics.median(taken))
