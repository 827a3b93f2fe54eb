# Checks of files that go through the command, or through other people's readers.
#
# `make check-meshes` reads other people's meshes, and `make validate-freefem` solves the step in FreeFem++ too.
# Their inputs are not ours to distribute, and are looked for in $(OUTSIDE). `make validate-flows` sets the example
# cases beside published values; FLOWS="dfg cavity" picks some.

VTU_PACKAGES := python3-vtk9 python3-meshio
PACKAGES += $(if $(filter validate validate-flows check-meshes check-names,$(MAKECMDGOALS)),python3)
PACKAGES += $(if $(filter check-vtu,$(MAKECMDGOALS)),$(VTU_PACKAGES))
PACKAGES += $(if $(filter validate-freefem,$(MAKECMDGOALS)),freefem++ libfreefem++ python3-numpy)
CI_PACKAGES += $(VTU_PACKAGES)
CI_TARGETS += check-meshes check-names check-vtu validate-flows

OUTSIDE ?= ../shared
WITH_COMMAND = BFSENS='$(abspath $(BUILD))/bfsens' $(PYTHON) -B
VTU_WRITER := $(BUILD)/tests/io/write_vtu

.PHONY: check-meshes check-names check-vtu validate-flows validate-freefem
validate-flows: command
	@$(WITH_COMMAND) tests/io/validate_flows.py $(FLOWS)

validate-freefem: command
	@$(WITH_COMMAND) tests/io/validate_freefem.py $(OUTSIDE)/freefem

check-meshes: command
ifeq ($(wildcard $(OUTSIDE)),)
	@echo "check-meshes: SKIPPED, since there is no folder $(OUTSIDE). Set OUTSIDE to the one that holds meshes/."
else
	MESHES='$(OUTSIDE)/meshes' $(WITH_COMMAND) tests/io/check_meshes.py
endif

check-names: command
	$(WITH_COMMAND) tests/io/check_names.py

check-vtu: $(VTU_WRITER) $(SHARED)
	cd $(<D) && OPENBLAS_NUM_THREADS=1 ./$(<F) && $(PYTHON) -B $(CURDIR)/tests/io/check_vtu.py
	$(PYTHON) -B tests/io/check_import.py $(abspath $(SHARED))

$(VTU_WRITER): tests/io/write_vtu.c $(addprefix $(BUILD)/tests/support/,half_channel.o half_channel_3d.o) $(STATIC)
	$(call making,LINK)
	$(CC) $(TEST_FLAGS) $(CFLAGS) $(LDFLAGS) $^ $(LIBRARY_LIBS) -o $@
