# The parts of .ci/run that need make's variables.
#
# Each of $(CI_TARGETS) is a stage. Stages share the job slots and the build folder, and start after `all` and
# `test`: whatever two of them both need must be built by those.

.PHONY: ci-deps ci-stages
ci-deps:
	@sh make/deps.sh $(sort $(PACKAGES) $(CI_PACKAGES))

# Later fragments still add to the list, so it is read when the recipe runs.
ci-stages:
	@$(MAKE) --keep-going $(CI_TARGETS:%=ci-stage/%)

ci-stage/%:
	@.ci/stage $* $(MAKE) $*
