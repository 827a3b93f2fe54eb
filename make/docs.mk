# `make docs` builds the API reference in $(BUILD)/docs/html. `make test-examples` runs examples/*.c.
#
# `make test-docs` runs the code of the manual and checks its relative links; PAGES=docs/x.md picks pages.
# Each page runs from top to bottom in a temporary folder that holds a copy of examples/, where the command,
# `pkg-config bfsens` and the Python package are those of this checkout. By the word after a block's fence:
#   c         is compiled and run if it has a main
#   fortran   is compiled and run if it has a program statement
#   python    all such blocks of a page run as one script, in the place of the last
#   sh        runs in one shell, on $(SHELL_PAGES) only
# A second word changes that: `skip` leaves the block out, and `file=NAME` saves it, whatever its language.

TEST_DOCS_PACKAGES := gfortran python3-numpy python3-scipy
PACKAGES += $(if $(filter docs,$(MAKECMDGOALS)),doxygen)
PACKAGES += $(if $(filter test-docs,$(MAKECMDGOALS)),$(TEST_DOCS_PACKAGES))
CI_PACKAGES += doxygen $(TEST_DOCS_PACKAGES)
CI_TARGETS += docs test-docs test-examples

PAGES := $(wildcard *.md docs/*.md examples/*.md)
SHELL_PAGES := docs/tutorial.md docs/geometry.md
EXAMPLE_RUNS := $(EXAMPLES:$(BUILD)/%=run/%)

.PHONY: docs test-docs test-examples $(EXAMPLE_RUNS)
docs: | $(READY)
	@mkdir -p $(BUILD)/docs
	BFSENS_VERSION=$(VERSION) BFSENS_DOCS=$(BUILD)/docs doxygen docs/Doxyfile

in_checkout = PATH="$(abspath $(BUILD)):$$PATH" PKG_CONFIG_PATH='$(abspath $(BUILD))/pkgconfig' \
  BFSENS_LIBRARY='$(abspath $(SHARED))' PYTHONPATH='$(CURDIR)/src/bindings/python' OPENBLAS_NUM_THREADS=1
test-docs: library command $(BUILD)/pkgconfig/bfsens.pc
	@$(in_checkout) $(PYTHON) -B tests/package/test_manual.py
	@$(in_checkout) $(PYTHON) -B tests/package/manual.py $(SHELL_PAGES:%=--shell=%) $(PAGES)

test-examples: $(EXAMPLE_RUNS)
$(EXAMPLE_RUNS): run/%: $(BUILD)/%
	OPENBLAS_NUM_THREADS=1 $<
