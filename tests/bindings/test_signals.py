"""Ctrl-C, and other signals whose handlers raise, end a long call."""

import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest
from conftest import small_step

import bfsens

# Left alone, the sweep would take hours. The script ends with live handles, as scripts do.
CHILD = """
import signal, sys, warnings, bfsens, numpy
from conftest import small_step

signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits it ignored
warnings.simplefilter("ignore", bfsens.BfsensWarning)
flow = small_step(bfsens.Context(threads=int(sys.argv[1])))
sweep = bfsens.Sweep(bfsens.Objective.reattachment(flow), bfsens.Control(flow, "upper"))
sweep.set_callback(lambda point: point or print("running", flush=True))
try:
    sweep.run(numpy.linspace(1, 2, 100000))
except KeyboardInterrupt:
    kept = len(sweep)
    assert 0 < kept < 100000 and len(sweep.run(3)) == kept + 1
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    print("interrupted")
"""


@pytest.mark.parametrize("threads", [1, 2])
def test_sigint_interrupts_a_child_in_a_long_sweep(threads):
    with subprocess.Popen([sys.executable, "-Bc", CHILD, str(threads)], cwd=Path(__file__).parent, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        try:
            assert child.stdout.readline() == "running\n"
            time.sleep(0.1)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60) == ("interrupted\n", "")
            assert child.returncode == 0
        finally:
            child.kill()


@pytest.fixture
def time_limit():
    def expire(number, frame):
        raise TimeoutError

    previous = signal.signal(signal.SIGUSR1, expire)
    yield expire
    signal.signal(signal.SIGUSR1, previous)


def test_a_handler_that_raises_ends_the_call(time_limit, objective, control):
    sweep = bfsens.Sweep(objective, control)
    timer = threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGUSR1))
    sweep.set_callback(lambda point: point or timer.start())
    with pytest.raises(TimeoutError):
        sweep.run(np.linspace(1, 2, 1000))
    assert len(sweep) < 1000 and signal.getsignal(signal.SIGUSR1) is time_limit


def test_a_signal_interrupts_a_callback_itself(time_limit):
    after = []
    with pytest.raises(TimeoutError):
        small_step(bfsens.Context(progress=lambda *_: after.append(signal.raise_signal(signal.SIGUSR1))))
    assert after == []


def test_a_handler_that_a_callback_sets_stays(time_limit, control):
    control.project(lambda x, y, s: signal.signal(signal.SIGUSR1, signal.SIG_IGN) and 0)
    assert signal.getsignal(signal.SIGUSR1) == signal.SIG_IGN
