# `make validate` prints reference values beside ours, and fails outside a tolerance. Its groups are those of
# tests/validation/main.c, `flows`, and NAME for each tests/validation/check_NAME.py.
# `make validate ONLY="modes onset"` runs only those groups. `make test` runs short forms of some.

VALIDATION := $(BUILD)/tests/validation/validate
VALIDATION_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/validation/*.c))

.PHONY: validate run/validation/quick test-reproduce
validate: $(VALIDATION) command
	BFSENS='$(abspath $(COMMAND))' PYTHON='$(PYTHON)' sh make/validate.sh $< $(ONLY)

test: run/validation/quick
run/validation/quick: $(VALIDATION)
	$(run_test) --quick

# `bfsens reproduce` on a coarse mesh.
CI_TARGETS += test-reproduce
test-reproduce: command
	$(PYTHON) -B tests/validation/test_report.py $(COMMAND)

$(VALIDATION_OBJECTS): $(BUILD)/%.o: %.c | $(READY)
	$(call making,CC,$<)
	$(CC) $(CLI_FLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

# From an archive, the linker takes only those parts of the command that are called.
$(BUILD)/cli.a: $(CLI_PARTS)
	$(call making,AR)
	$(RM) $@
	$(AR) qcs $@ $^

$(VALIDATION): $(VALIDATION_OBJECTS) $(BUILD)/cli.a $(SHARED)
	$(call making,LINK)
	$(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o %.a,$^) $(LINK_SHARED) $(CLI_LIBS) -o $@

-include $(VALIDATION_OBJECTS:.o=.d)
