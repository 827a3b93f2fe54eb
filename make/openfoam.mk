# `make deps openfoam` takes a step from OpenFOAM, optimises its blowing, and checks the design in simpleFoam. It is
# no part of `make test` or of CI.

PACKAGES += $(if $(filter openfoam,$(MAKECMDGOALS)),openfoam python3)

.PHONY: openfoam
openfoam: command
	$(PYTHON) -B examples/openfoam/step.py '$(abspath $(BUILD))/bfsens' $(BUILD)/openfoam
