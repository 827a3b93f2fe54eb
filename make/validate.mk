# `make validate` prints the step's reference values beside ours, and fails outside a tolerance.
# `make validate ONLY="modes onset"` runs only those groups. `make test` runs short forms of some.

VALIDATION := $(BUILD)/tests/validation/validate
VALIDATION_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/validation/*.c))

.PHONY: validate test-validation test-reproduce
validate: $(VALIDATION)
	@$< $(ONLY)

test: test-validation
test-validation: $(VALIDATION)
	@$< --quick > $<.md; status=$$?; grep -e FAILED -e '^validation:' $<.md; exit $$status

# `bfsens reproduce` on a coarse mesh.
CI_TARGETS += test-reproduce
test-reproduce: command
	$(PYTHON) -B tests/validation/test_report.py $(COMMAND)

$(VALIDATION_OBJECTS): $(BUILD)/%.o: %.c | $(READY)
	@mkdir -p $(@D)
	$(CC) $(PUBLIC_FLAGS) -Isrc/cli $(CFLAGS) -MMD -MP -c $< -o $@

$(VALIDATION): $(VALIDATION_OBJECTS) $(BUILD)/src/cli/support.o $(BUILD)/src/cli/reproduce/step.o $(SHARED)
	$(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(LINK_SHARED) -o $@

-include $(VALIDATION_OBJECTS:.o=.d)
