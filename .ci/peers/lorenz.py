"""Runs one of examples/benchmarks in DAPPER, and prints its rmse_time_mean.

Usage: lorenz.py NAME CYCLES
"""

import sys

import dapper
from dapper.da_methods import LETKF, EnKF, iEnKS
from dapper.mods.Lorenz63.sakov2012 import HMM as LORENZ63
from dapper.mods.Lorenz96.sakov2008 import HMM as LORENZ96
from dapper.tools import progressbar

# The model, its steps between two readings, and the method.
JOBS = {
    "lorenz63-enkf": (LORENZ63, 25, EnKF("PertObs", N=100, infl=1.01)),
    "lorenz96-enkf": (LORENZ96, 1, EnKF("PertObs", N=40, infl=1.06)),
    "lorenz96-etkf": (LORENZ96, 1, EnKF("Sqrt", N=24, infl=1.02, rot=True)),
    "lorenz96-letkf": (LORENZ96, 1, LETKF(N=7, infl=1.04, rot=True, loc_rad=4)),
    "lorenz96-ienks": (LORENZ96, 4, iEnKS("Sqrt", N=20, Lag=4, xN=2)),
}

if __name__ == "__main__":
    model, steps, method = JOBS[sys.argv[1]]
    model.tseq.dko = steps
    model.tseq.Ko = int(sys.argv[2]) - 1
    progressbar.disable_progbar = True
    dapper.set_seed(3000)
    method.assimilate(model, *model.simulate(), liveplots=False)
    method.stats.average_in_time()
    print(method.avrgs.err.rms.a.val)
