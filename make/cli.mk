# The bfsens command. It sees the public headers only, and links the shared library.

PACKAGES += libjson-c-dev libinih-dev libcairo2-dev

CLI_SOURCES := $(wildcard src/cli/*.c src/cli/*/*.c)
CLI_OBJECTS := $(CLI_SOURCES:%.c=$(BUILD)/%.o)
CLI_FLAGS = $(PUBLIC_FLAGS) -Isrc/cli $(call system_includes,json-c inih cairo)
CLI_LIBS = $(shell pkg-config --libs json-c inih cairo)

.PHONY: command
all: command
command: $(CLI_OBJECTS)

$(CLI_OBJECTS): $(BUILD)/%.o: %.c | $(READY)
	@mkdir -p $(@D)
	$(CC) $(CLI_FLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

-include $(CLI_OBJECTS:.o=.d)
