"""Whole analyses in one line each, with the command's defaults, checks and warnings."""

import bfsens

best = bfsens.optimize(re=200, wall="upper", beta="best")
print(best)
print(f"The flow is {best.flow.stability.verdict}, and the blowing peaks at x = {best.peak_x:.2f}.")

# What does the same blowing do at other wavenumbers?
print(bfsens.evaluate(re=200, wall="upper", profile=best.profile, beta=[0.5, 1, 2], no_checks=True))
