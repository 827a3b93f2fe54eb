# The bfsens command, its man page and completion, its tests, and `make demo`. It sees the public headers only, and
# links the shared library.

PACKAGES += libjson-c-dev libcairo2-dev

COMMAND := $(BUILD)/bfsens
CLI_SOURCES := $(wildcard src/cli/*.c src/cli/*/*.c src/cli/*/*/*.c)
CLI_OBJECTS := $(CLI_SOURCES:%.c=$(BUILD)/%.o)
CLI_PARTS := $(filter-out %/cli/main.o,$(CLI_OBJECTS))
CLI_FLAGS = $(PUBLIC_FLAGS) -Isrc/cli $(call system_includes,json-c cairo)
CLI_LIBS = $(shell pkg-config --libs json-c cairo) -pthread

.PHONY: command demo
all: command
command: $(COMMAND) $(COMMAND).1 $(COMMAND).bash

$(CLI_OBJECTS): $(BUILD)/%.o: %.c | $(READY)
	$(call making,CC,$<)
	$(CC) $(CLI_FLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(COMMAND): $(CLI_OBJECTS) $(SHARED)
	$(call making,LINK)
	$(CC) $(CFLAGS) $(LDFLAGS) $(CLI_OBJECTS) $(LINK_SHARED) $(CLI_LIBS) -o $@

$(COMMAND).1: $(COMMAND)
	$(call making,WRITE)
	$< help man > $@

$(COMMAND).bash: $(COMMAND)
	$(call making,WRITE)
	$< help bash > $@

test-docs: SHELL_PAGES += docs/command.md

# The paper's two optimal blowings, each at its best wavenumber.
demo: $(COMMAND)
	$< optimize --wall upper --beta 0.6 --out $(BUILD)/demo/upper
	$< optimize --wall upstream --beta 1 --out $(BUILD)/demo/upstream

# Each tests/cli/test_*.c is a program, linked with the other files of that folder. One runs alone as, say,
# `make run/cli/test_usage`.
CLI_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/cli/test_*.c))
CLI_TEST_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/cli/*.c))
CLI_TEST_HELPERS := $(filter-out $(CLI_TESTS:=.o),$(CLI_TEST_OBJECTS))
CLI_TEST_RUNS := $(CLI_TESTS:$(BUILD)/tests/%=run/%)
CLI_TEST_FLAGS = $(CLI_FLAGS) -D_XOPEN_SOURCE=700
tidy/tests/cli/%: TIDY_FLAGS = $(CLI_TEST_FLAGS)

.PHONY: test-command $(CLI_TEST_RUNS)
test test-command: $(CLI_TEST_RUNS)

$(CLI_TEST_RUNS): run/%: $(BUILD)/tests/% $(COMMAND)
	BFSENS_COMMAND='$(abspath $(COMMAND))' $(run_test) $(if $(CASE),'$(CASE)')

$(CLI_TEST_OBJECTS): $(BUILD)/%.o: %.c | $(READY)
	$(call making,CC,$<)
	$(CC) $(CLI_TEST_FLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(CLI_TESTS): %: %.o $(CLI_TEST_HELPERS) $(CLI_PARTS) $(SHARED)
	$(call making,LINK)
	$(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(LINK_SHARED) $(CLI_LIBS) -lcmocka -o $@

-include $(CLI_OBJECTS:.o=.d) $(CLI_TEST_OBJECTS:.o=.d)
