# The library's tests: a cmocka program for each tests/LAYER/test_*.c, in the order of the layers. They link the
# static library, so they can reach internal functions, and every tests/support/*.c.

TEST_SOURCES := $(foreach folder,$(LAYERS) guest,$(wildcard tests/$(folder)/test_*.c))
TEST_PROGRAMS := $(TEST_SOURCES:%.c=$(BUILD)/%)
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c))
TEST_FLAGS = $(LIBRARY_FLAGS) -Itests
TEST_RUNS := $(TEST_SOURCES:tests/%.c=run/%)

# Where every test finds its inputs.
export BFSENS_CASES := $(CURDIR)/tests/cases
export BFSENS_MESHES := $(CURDIR)/examples/meshes

# In a suite, a program that fails does not stop the others: the suite's last line adds up their counts, and fails.
SUITES := test test-library test-command
run_test = OPENBLAS_NUM_THREADS=1 sh make/test.sh $(or $(TEST_MODE),run) $(BUILD)/tests $(@:run/%=%) $<

.PHONY: $(SUITES) $(TEST_RUNS)
test: $(TEST_RUNS)
test-library: $(filter-out $(SKIP:%=run/%),$(TEST_RUNS))
$(SUITES): TEST_MODE := note
$(SUITES):
	sh make/test.sh sum $(BUILD)/tests $(^:run/%=%)

# One program runs alone as, say, `make run/mesh/test_mesh`. CASE='*step*' picks cases of a RUN_TESTS() program.
$(TEST_RUNS): run/%: $(BUILD)/tests/%
	$(run_test) $(if $(CASE),'$(CASE)')

$(TEST_PROGRAMS:=.o) $(TEST_SUPPORT): $(BUILD)/%.o: %.c | $(READY)
	$(call making,CC,$<)
	$(CC) $(TEST_FLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(TEST_PROGRAMS): %: %.o $(TEST_SUPPORT) $(STATIC)
	$(call making,LINK)
	$(CC) $(CFLAGS) $(LDFLAGS) $(TEST_LDFLAGS) $^ -lcmocka $(LIBRARY_LIBS) -o $@

-include $(TEST_PROGRAMS:=.d) $(TEST_SUPPORT:.o=.d)
