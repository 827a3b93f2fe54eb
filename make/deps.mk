# `make deps` installs whichever of $(PACKAGES) are missing. A fragment adds packages for one goal only with
#   PACKAGES += $(if $(filter GOAL,$(MAKECMDGOALS)),...)
# so that `make deps GOAL` works too.

.PHONY: deps
deps:
	@sh make/deps.sh $(sort $(PACKAGES))
