# Release 1.0, built from the history. `make test-release` runs its command and its Python package on the present
# library, and has the present command take up its files. `make bench` times it.

CI_TARGETS += test-release
PACKAGES += $(if $(filter test-release,$(MAKECMDGOALS)),python3-numpy)

# That release reads its case files with inih.
CI_PACKAGES += libinih-dev
PACKAGES += $(if $(filter test-release bench,$(MAKECMDGOALS)),libinih-dev)

RELEASE_1_0 := f1b8a1aab285cdfd881aa687309386267811affb
RELEASED := $(BUILD)/release-1.0

.PHONY: test-release
test-release: command $(RELEASED)/build/bfsens
	$(PYTHON) -B tests/package/test_release.py $(BUILD) $(LIB) $(RELEASED)

$(RELEASED)/build/bfsens: | $(READY)
	$(call making,BUILD)
	git archive $(RELEASE_1_0) | tar -x -C $(RELEASED)
	$(MAKE) --silent -C $(RELEASED) BUILD=build LIB=lib CFLAGS=-O2 command
