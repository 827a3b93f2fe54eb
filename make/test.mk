# The library's tests: a cmocka program for each tests/LAYER/test_*.c, in the order of the layers. They link the
# static library, so they can reach internal functions, and every tests/support/*.c.

TEST_SOURCES := $(foreach folder,$(LAYERS) guest,$(wildcard tests/$(folder)/test_*.c))
TEST_PROGRAMS := $(TEST_SOURCES:%.c=$(BUILD)/%)
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c))
TEST_FLAGS = $(LIBRARY_FLAGS) -Itests
TEST_RUNS := $(TEST_SOURCES:tests/%.c=run/%)

.PHONY: test-library $(TEST_RUNS)
test: test-library
test-library: $(TEST_RUNS)

# One program runs alone as, say, `make run/mesh/test_step`.
$(TEST_RUNS): run/%: $(BUILD)/tests/%
	OPENBLAS_NUM_THREADS=1 $<

$(TEST_PROGRAMS:=.o) $(TEST_SUPPORT): $(BUILD)/%.o: %.c | $(READY)
	@mkdir -p $(@D)
	$(CC) $(TEST_FLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(TEST_PROGRAMS): %: %.o $(TEST_SUPPORT) $(STATIC)
	$(CC) $(CFLAGS) $(LDFLAGS) $(TEST_LDFLAGS) $^ -lcmocka $(LIBRARY_LIBS) -o $@

-include $(TEST_PROGRAMS:=.d) $(TEST_SUPPORT:.o=.d)
