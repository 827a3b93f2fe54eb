"""The spanwise-periodic blowing on the upper wall of a step that best shortens its bubble, at Re = 500."""

import numpy as np

import bfsens

bfsens.set_blas_threads(1)
flow = bfsens.Flow.step(reynolds=500)
reattachment = bfsens.Objective.reattachment(flow, "lower")
blowing = bfsens.Control(flow, "upper", "normal")

tensor = bfsens.Tensor(bfsens.Operator(flow, beta=0.6), reattachment, blowing)
optimum = bfsens.Optimum(tensor)

x = blowing.points[:, 0]
profile = blowing.profile(optimum.control())
print(f"reattachment at x = {reattachment.value:.3f}")
print(f"mean shift = {optimum.value:.0f} eps^2")
print(f"strongest blowing at x = {x[np.argmax(profile)]:.2f}")
