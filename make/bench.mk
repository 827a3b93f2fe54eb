# `make bench` times the command against the FreeFem++ scripts in $(OUTSIDE)/freefem and against release 1.0,
# and the factorisation against dgemm and MUMPS. It also checks their answers.
# ROWS picks some of: freefem release factors scale nonlinear.

PACKAGES += $(if $(filter bench,$(MAKECMDGOALS)),freefem++ libfreefem++ python3-numpy libmumps-seq-dev)
CI_PACKAGES += libmumps-headers-dev

BENCH_FLAGS = $(PUBLIC_FLAGS) -Isrc/cli $(call system_includes,openblas)
tidy/tests/bench/%: TIDY_FLAGS = $(BENCH_FLAGS)

.PHONY: bench
bench: command $(BUILD)/bench/factors $(BUILD)/release-1.0/build/bfsens
	$(PYTHON) -B tests/bench/bench.py $(BUILD) $(LIB) $(RELEASED) $(OUTSIDE)/freefem $(ROWS)

# It has no run path, so that LD_LIBRARY_PATH chooses the release.
$(BUILD)/bench/factors: tests/bench/factors.c $(BUILD)/src/cli/heap.o $(SHARED)
	$(call making,CC,$<)
	$(CC) $(BENCH_FLAGS) $(CFLAGS) $(LDFLAGS) $(filter %.c %.o,$^) -L$(LIB) -lbfsens -ldmumps_seq -lzmumps_seq \
	  -lopenblas -lm -o $@
