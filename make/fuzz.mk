# libFuzzer on every parser, under AddressSanitizer and UndefinedBehaviorSanitizer. `make fuzz` is the short
# seeded run of CI. `make fuzz/mesh FUZZ_OPTIONS=-max_total_time=600` searches longer, and
# `make fuzz/mesh FINDING=FILE` replays what a search found.

FUZZ_PACKAGES := clang libclang-rt-dev
PACKAGES += $(if $(filter fuzz fuzz/%,$(MAKECMDGOALS)),$(FUZZ_PACKAGES))
CI_PACKAGES += $(FUZZ_PACKAGES)
CI_TARGETS += fuzz

FUZZ := $(BUILD)/fuzz
FUZZ_RUNS := $(filter-out fuzz/fuzz,$(patsubst tests/io/%.c,%,$(wildcard tests/io/fuzz/*.c)))
FUZZ_FLAGS := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_OPTIONS = -seed=1 -runs=$(FUZZ_COUNT)
FUZZ_COUNT := 20000
fuzz/flow fuzz/checkpoint: FUZZ_COUNT := 3000

# What a file's content can reach is instrumented; the rest of the library only makes the seeds.
FUZZ_SOURCES := $(wildcard $(foreach layer,core mesh fem flow io,src/$(layer)/*.c) src/io/vtk/*.c src/nonlinear/snapshot.c \
  tests/support/mesh_writer.c tests/support/half_channel*.c)
FUZZ_OBJECTS := $(FUZZ_SOURCES:%.c=$(FUZZ)/%.o)
FUZZ_TARGET_OBJECTS := $(patsubst %.c,$(FUZZ)/%.o,$(wildcard tests/io/fuzz/*.c))

.PHONY: fuzz $(FUZZ_RUNS)
fuzz: $(FUZZ_RUNS)

$(FUZZ_RUNS): fuzz/%: $(FUZZ)/%
	@$(RM) -r $<.corpus && mkdir $<.corpus
	@OPENBLAS_NUM_THREADS=1 $< $<.corpus $(or $(FINDING),$<.corpus $(FUZZ_OPTIONS)) -timeout=60 \
	  -artifact_prefix=$<- 2>$<.log || { tail -n 60 $<.log; exit 1; }
	@echo "$@: $$(grep -E 'DONE|^Executed' $<.log)"

$(FUZZ_OBJECTS) $(FUZZ_TARGET_OBJECTS): $(FUZZ)/%.o: %.c | $(READY)
	$(call making,CC,$<)
	clang $(TEST_FLAGS) $(FUZZ_FLAGS) -fsanitize=fuzzer-no-link -MMD -MP -c $< -o $@

$(FUZZ)/parsers.a: $(FUZZ_OBJECTS)
	$(call making,AR)
	$(RM) $@ && $(AR) qcs $@ $^

$(FUZZ_RUNS:%=$(BUILD)/%): $(FUZZ)/%: $(FUZZ)/tests/io/fuzz/%.o $(FUZZ)/tests/io/fuzz/fuzz.o $(FUZZ)/parsers.a $(STATIC)
	$(call making,LINK)
	clang $(FUZZ_FLAGS) -fsanitize=fuzzer $^ $(LIBRARY_LIBS) -o $@

-include $(FUZZ_OBJECTS:.o=.d) $(FUZZ_TARGET_OBJECTS:.o=.d)
