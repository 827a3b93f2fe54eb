# `make abi` checks what the library exports and loads, and compares the ABI of both libraries with the stored one.
# `make abi-baseline` stores the present one: run it for a release, so that its additions are guarded too.

PACKAGES += $(if $(filter abi abi-baseline,$(MAKECMDGOALS)),abigail-tools libopenmpi-dev libmumps-dev python3)
CI_PACKAGES += abigail-tools
CI_TARGETS += abi

ABI := $(BUILD)/abi
ABI_LIBRARIES := libbfsens libbfsens_mpi

.PHONY: abi abi-baseline abi-dumps
abi: $(SHARED) $(STATIC) abi-dumps
	tests/package/test_checks.sh
	tests/package/check_exports.sh include/bfsens.h $(SHARED) $(STATIC)
	for name in $(ABI_LIBRARIES); do \
	  tests/package/abi.sh compare tests/package/$$name.abi $(ABI)/$$name.abi || exit; done

abi-baseline: abi-dumps
	cp $(ABI_LIBRARIES:%=$(ABI)/%.abi) tests/package

abi-dumps: | $(READY)
	@$(MAKE) --silent BUILD=$(ABI) LIB=$(ABI) CC=gcc CFLAGS="$$(tests/package/abi.sh flags)" \
	  $(ABI_LIBRARIES:%=$(ABI)/%.so)
	@for name in $(ABI_LIBRARIES); do tests/package/abi.sh dump $(ABI)/$$name.so > $(ABI)/$$name.abi || exit; done
