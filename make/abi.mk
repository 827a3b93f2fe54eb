# `make abi` checks what the library exports and loads, and compares its ABI with the stored one.
# `make abi-baseline` stores the present one: run it for a release, so that its additions are guarded too.

PACKAGES += $(if $(filter abi abi-baseline,$(MAKECMDGOALS)),abigail-tools)
CI_PACKAGES += abigail-tools
CI_TARGETS += abi

ABI_BASELINE := tests/package/libbfsens.abi
ABI_DUMP := $(BUILD)/abi/libbfsens.abi

.PHONY: abi abi-baseline $(ABI_DUMP)
abi: $(SHARED) $(STATIC) $(ABI_DUMP)
	tests/package/test_checks.sh
	tests/package/check_exports.sh include/bfsens.h $(SHARED) $(STATIC)
	tests/package/abi.sh compare $(ABI_BASELINE) $(ABI_DUMP)

abi-baseline: $(ABI_DUMP)
	cp $< $(ABI_BASELINE)

$(ABI_DUMP): | $(READY)
	@$(MAKE) --silent BUILD=$(@D) LIB=$(@D) CC=gcc CFLAGS="$$(tests/package/abi.sh flags)" $(@D)/libbfsens.so
	tests/package/abi.sh dump $(@D)/libbfsens.so > $@
