"""Lets TankEdge control the gates of a SWMM model, through pyswmm and `tankedge cosim`.

    python pyswmm_cosim.py MODEL.inp SCENARIO.yaml STRATEGY TANK=GATE [TANK=GATE ...]

Untried with pyswmm itself. Name every tank with its outlet, also the fixed ones: the planner needs
their levels. Remove [CONTROLS] from the model first, or SWMM's rules move the gates too.
"""

import json
import subprocess
import sys

from pyswmm import Links, Nodes, RainGages, Simulation

STEP_S = 60
LPS_BY_FLOW_UNIT = {"CMS": 1000, "LPS": 1, "MLD": 11.5741, "CFS": 28.3168, "GPM": 0.0630902, "MGD": 43.8126}


def run(model, scenario, strategy, gate_by_tank):
    command = ["tankedge", "cosim", scenario, "--strategy", strategy]
    with (
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as control,
        Simulation(model) as swmm,
    ):
        metres, millimetres = (0.3048, 25.4) if swmm.system_units == "US" else (1, 1)
        lps = LPS_BY_FLOW_UNIT[swmm.flow_units]
        nodes, links, gauges = Nodes(swmm), Links(swmm), list(RainGages(swmm))
        swmm.step_advance(STEP_S)
        for _ in swmm:
            readings = {
                "time": swmm.current_time.isoformat(),
                # SWMM gives a rate per hour.
                "rainMm": {gauge.raingageid: gauge.rainfall * millimetres * STEP_S / 3600 for gauge in gauges},
                "tanks": {
                    tank: {"levelM": nodes[tank].depth * metres, "outflowLps": links[gate].flow * lps}
                    for tank, gate in gate_by_tank.items()
                },
            }
            print(json.dumps(readings), file=control.stdin, flush=True)
            answer = control.stdout.readline()
            if not answer:
                sys.exit("tankedge has stopped; its message is above.")
            decisions = json.loads(answer)["tanks"]
            for tank, gate in gate_by_tank.items():
                links[gate].target_setting = decisions[tank]["opening"]
        swmm.report()


if __name__ == "__main__":
    if len(sys.argv) < 5 or not all("=" in pair for pair in sys.argv[4:]):
        sys.exit(__doc__)
    run(*sys.argv[1:4], dict(pair.split("=", 1) for pair in sys.argv[4:]))
