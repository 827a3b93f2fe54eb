# The bfsens command, its man page and completion, its tests, and `make demo`. It sees the public headers only, and
# links the shared library.

PACKAGES += libjson-c-dev libinih-dev libcairo2-dev

COMMAND := $(BUILD)/bfsens
CLI_SOURCES := $(wildcard src/cli/*.c src/cli/*/*.c)
CLI_OBJECTS := $(CLI_SOURCES:%.c=$(BUILD)/%.o)
CLI_PARTS := $(filter-out %/cli/main.o,$(CLI_OBJECTS))
CLI_FLAGS = $(PUBLIC_FLAGS) -Isrc/cli $(call system_includes,json-c inih cairo)
CLI_LIBS = $(shell pkg-config --libs json-c inih cairo) -pthread

.PHONY: command demo
all: command
command: $(COMMAND) $(COMMAND).1 $(COMMAND).bash

$(CLI_OBJECTS): $(BUILD)/%.o: %.c | $(READY)
	@mkdir -p $(@D)
	$(CC) $(CLI_FLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(COMMAND): $(CLI_OBJECTS) $(SHARED)
	$(CC) $(CFLAGS) $(LDFLAGS) $(CLI_OBJECTS) $(LINK_SHARED) $(CLI_LIBS) -o $@

$(COMMAND).1: $(COMMAND)
	$< help man > $@

$(COMMAND).bash: $(COMMAND)
	$< help bash > $@

# The paper's two optimal blowings, each at its best wavenumber.
demo: $(COMMAND)
	$< optimize --wall upper --beta 0.6 --out $(BUILD)/demo/upper
	$< optimize --wall upstream --beta 1 --out $(BUILD)/demo/upstream

-include $(CLI_OBJECTS:.o=.d)
