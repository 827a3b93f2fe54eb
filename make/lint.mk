# `make lint`: layout, static analysis and the rules of the library. `make tidy/src/mesh/step.c` analyses one
# file, and `make format` lays out all C.

LINT_PACKAGES := clang-format clang-tidy flake8 mypy python3-numpy python3-scipy shellcheck
PACKAGES += $(if $(filter lint format,$(MAKECMDGOALS)),$(LINT_PACKAGES))
CI_PACKAGES += $(LINT_PACKAGES)
CI_TARGETS += lint

# Debian's Python, which sees Debian's NumPy even where another comes first on PATH.
PYTHON ?= /usr/bin/python3

find_sources = $(sort $(shell find $(wildcard include src tests examples make) -name '$(1)' \
  -not -path '*/build/*'))
C_FILES = $(call find_sources,*.[ch])
PYTHON_FILES = $(call find_sources,*.py)
TIDY_RUNS := $(addprefix tidy/,$(call find_sources,*.c))

# The most specific pattern wins. A fragment sets the flags of its own folders in the same way.
tidy/%: TIDY_FLAGS = $(PUBLIC_FLAGS)
$(foreach layer,$(LAYERS),tidy/src/$(layer)/%): TIDY_FLAGS = $(LIBRARY_FLAGS)
tidy/src/cli/%: TIDY_FLAGS = $(CLI_FLAGS)
tidy/tests/%: TIDY_FLAGS = $(TEST_FLAGS) $(CLI_FLAGS)

.PHONY: lint format lint-format lint-python lint-shell lint-circles lint-library $(TIDY_RUNS)
lint: lint-format lint-python lint-shell lint-circles lint-library $(TIDY_RUNS)

format: | $(READY)
	@clang-format -i $(C_FILES)

lint-format: | $(READY)
	@clang-format --dry-run --Werror $(C_FILES)

# How many states the analyser explores in each function. Clang's own 225000 takes three times as long, which is too
# long for CI: give it before a release.
ANALYZER_NODES := 15000

# Without carets, clang does not count aloud the warnings that it hid in system headers.
$(TIDY_RUNS): tidy/%: | $(READY)
	@clang-tidy --quiet $* -- $(TIDY_FLAGS) -fno-caret-diagnostics \
	  -Xclang -analyzer-config -Xclang max-nodes=$(ANALYZER_NODES)

lint-python: | $(READY)
	@$(PYTHON) -m flake8 $(PYTHON_FILES)
	@$(PYTHON) -m mypy --strict --cache-dir=$(BUILD)/mypy $(filter-out tests/%,$(PYTHON_FILES))

lint-shell: | $(READY)
	@shellcheck --external-sources --source-path=SCRIPTDIR .ci/run .ci/stage $(call find_sources,*.sh)

lint-circles: | $(READY)
	@$(PYTHON) -B tests/package/check_circles.py src

lint-library: $(STATIC)
	@tests/package/check_layers.sh src $(LAYERS)
	@tests/package/check_calls.sh $(STATIC)
