"""The process that builds and solves a SCIP model. `scip_run` starts it, listens, and ends it."""

import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from pyscipopt.scip import PY_SCIP_EVENTTYPE

from pmsp.model.scoring import score
from pmsp.solving.exact.formulation import Formulation
from pmsp.solving.exact.scip_run import Task

_MEMORY_LIMIT_MB = 4096
_SECONDS_BETWEEN_BOUNDS = 0.1


def solve(task: Task, send: Callable[[dict[str, Any]], None]) -> None:
    """Send fields of `ScipResult` as they become known. The status comes last."""
    began = time.perf_counter()
    formulation = Formulation(task.model, task.form)
    scip = formulation.scip
    if task.fixed_machine is not None:
        scip.chgVarLb(formulation.starts[task.fixed_machine][0], 1)
    for starts in formulation.starts:
        for variable in starts.values():
            scip.chgVarBranchPriority(variable, 1)
    built = {"variables": scip.getNVars(), "binaries": scip.getNBinVars(), "constraints": scip.getNConss()}
    if task.initial is not None:
        built["warm_start_accepted"] = formulation.offer(task.initial)
    send({"figures": built | {"build_seconds": time.perf_counter() - began}})

    told = 0.0

    def state() -> dict[str, Any]:
        memory = (scip.getMemTotal() + scip.getMemExternEstim()) / 2**20
        return {
            "bound": formulation.offset + formulation.unit * scip.getDualbound(),
            "unit": formulation.unit,
            "figures": {"nodes": scip.getNTotalNodes(), "memory_mb": memory},
        }

    def on_plan(*_: object) -> None:
        send({"plan": formulation.options_in(scip.getBestSol())})

    def on_bound(*_: object) -> None:
        nonlocal told
        if time.perf_counter() > told + _SECONDS_BETWEEN_BOUNDS:
            told = time.perf_counter()
            send(state())

    scip.attachEventHandlerCallback(on_plan, [PY_SCIP_EVENTTYPE.BESTSOLFOUND], name="plan")
    scip.attachEventHandlerCallback(on_bound, [PY_SCIP_EVENTTYPE.DUALBOUNDIMPROVED], name="bound")
    scip.setParams(
        {
            "misc/catchctrlc": False,
            "limits/memory": _MEMORY_LIMIT_MB,
            "limits/totalnodes": -1 if task.nodes is None else task.nodes,
            "randomization/randomseedshift": task.seed % 2**30,
        }
    )
    while True:
        scip.setParam("limits/time", max(0.0, task.deadline - time.time()))
        scip.optimizeNogil()
        plan = formulation.options_in(scip.getBestSol()) if scip.getNSols() else None
        if plan is None or scip.getStatus() != "optimal" or score(task.model, plan).feasible:
            break
        # Over a limit by less than SCIP's tolerance, but by more than ours.
        scip.freeTransform()
        formulation.forbid(plan)
    send(state() | ({} if plan is None else {"plan": plan}) | {"status": scip.getStatus()})


def main() -> None:
    """Read a pickled `Task` from standard input, and write pickled messages to standard output."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # SCIP prints on standard output, so messages get a copy of it to themselves.
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    task = pickle.load(sys.stdin.buffer)

    def leave_with_the_parent() -> None:
        os.read(0, 1)
        os._exit(1)

    def send(message: dict[str, Any]) -> None:
        pickle.dump(message, channel)
        channel.flush()

    threading.Thread(target=leave_with_the_parent, daemon=True).start()
    solve(task, send)


if __name__ == "__main__":
    main()
