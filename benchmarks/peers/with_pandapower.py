"""Solves the 33-bus feeder at each demand of a dispatch: with_pandapower.py dispatch.csv."""

import csv
import json
import sys
import time

import pandapower
from pandapower.networks import case33bw

if __name__ == "__main__":
    net = case33bw()
    peak = net.load.p_mw.sum()
    pandapower.runpp(net)  # Compiles it.
    voltages = []
    start = time.perf_counter()
    with open(sys.argv[1]) as file:
        for hour in csv.DictReader(file):
            net.load["scaling"] = float(hour["demand [MW]"]) / peak
            pandapower.runpp(net, recycle={"bus_pq": True, "trafo": False, "gen": False})
            voltages.append(net.res_bus.vm_pu.min())
    print(json.dumps({"seconds": time.perf_counter() - start, "v_min": voltages}))
