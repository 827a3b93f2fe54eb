# The Python and Fortran bindings. `make bindings` follows a change of the headers, `make wheel` builds the Python
# package, and `make test-bindings` tests both, and the header from C99 and C++. `make test-pip`
# installs the package from the repository.

WHEEL_PACKAGES := python3-build python3-setuptools python3-wheel
BINDINGS_PACKAGES := $(WHEEL_PACKAGES) g++ clang gfortran python3-numpy python3-scipy python3-pytest \
                     python3-coverage python3-pip python3-venv python3-matplotlib python3-meshio python3-pandas \
                     mypy git
PACKAGES += $(if $(filter wheel,$(MAKECMDGOALS)),$(WHEEL_PACKAGES))
PACKAGES += $(if $(filter test-bindings test-pip,$(MAKECMDGOALS)),$(BINDINGS_PACKAGES))
PACKAGES += $(if $(filter test-docs,$(MAKECMDGOALS)),python3-matplotlib python3-meshio python3-pandas)
CI_PACKAGES += $(BINDINGS_PACKAGES)
CI_TARGETS += test-bindings test-pip

ifeq ($(origin FC),default)
FC := gfortran
endif
BINDINGS := $(BUILD)/bindings
PYTHON_PACKAGE := src/bindings/python
WHEEL_PLATFORM := linux_$(shell uname -m)
WHEEL := $(BUILD)/wheel/bfsens-$(VERSION)-py3-none-$(WHEEL_PLATFORM).whl
PUBLIC_HEADERS := include/bfsens.h $(wildcard include/bfsens/*.h)
STRICT := -pedantic-errors -Wall -Wextra -Werror
FORTRAN_FLAGS := -std=f2008 $(STRICT) -fcheck=all -g -J$(BINDINGS)
FORTRAN_PROGRAMS := $(patsubst %.f90,$(BINDINGS)/%,$(wildcard examples/*.f90 tests/bindings/*.f90))

.PHONY: bindings python-library wheel test-pip test-bindings test-header test-fortran test-python
test-bindings: test-header test-fortran test-python

bindings:
	$(PYTHON) src/bindings/generate.py src/bindings

# What setup.py asks for: the library, and a copy of it in PACKAGE_FOLDER if that is set.
python-library: $(SHARED)
	$(if $(PACKAGE_FOLDER),strip --strip-unneeded $(SHARED) -o '$(PACKAGE_FOLDER)/$(SONAME)')

# The wheel holds the library. Setuptools would keep the modules of an earlier build.
wheel: $(WHEEL)
$(WHEEL): pyproject.toml setup.py $(wildcard $(PYTHON_PACKAGE)/bfsens/*.py) LICENSE $(SHARED)
	$(call making,WHEEL)
	$(RM) -r build/python $(@D)/*.whl
	$(PYTHON) -m build --wheel --no-isolation --outdir $(@D) . >$(@D)/log 2>&1 || { cat $(@D)/log; exit 1; }

# pip clones what is committed, compiles the library, and the example runs on that copy.
test-pip: | $(READY)
	$(RM) -r $(BINDINGS)/pip
	$(PYTHON) -m venv --system-site-packages --without-pip $(BINDINGS)/pip
	cd $(BINDINGS)/pip && unset MAKEFLAGS PYTHONPATH BFSENS_LIBRARY LD_LIBRARY_PATH && \
	  bin/python -m pip install --quiet --no-index --no-build-isolation 'git+file://$(CURDIR)' && \
	  test -f lib/*/site-packages/bfsens/$(SONAME) && bin/python '$(CURDIR)/examples/study.py'

# Each header stands alone, and one program links and runs, in each language.
test-header: $(SHARED)
	@mkdir -p $(BINDINGS)
	for compile in '$(CC) -xc -std=c99' 'clang -xc -std=c99' '$(CXX) -xc++ -std=c++11' 'clang++ -xc++ -std=c++20'; do \
	  $$compile $(STRICT) -Iinclude -fsyntax-only $(PUBLIC_HEADERS) && \
	  $$compile $(STRICT) -Iinclude tests/bindings/caller.c $(LINK_SHARED) -o $(BINDINGS)/caller && \
	  $(BINDINGS)/caller || exit; \
	done

$(BINDINGS)/bfsens.o: src/bindings/fortran/bfsens.f90 | $(READY)
	$(call making,FC,$<)
	$(FC) $(FORTRAN_FLAGS) -c $< -o $@

$(FORTRAN_PROGRAMS): $(BINDINGS)/%: %.f90 $(BINDINGS)/bfsens.o $(SHARED)
	$(call making,LINK)
	$(FC) $(FORTRAN_FLAGS) $< $(BINDINGS)/bfsens.o $(LINK_SHARED) -o $@

test-fortran: $(BINDINGS)/tests/bindings/test_module
	OPENBLAS_NUM_THREADS=1 $<

# Every line of the package must run. PYTEST_FLAGS='-k sweep' picks tests.
test-python: export PYTHONPATH = $(CURDIR)/$(PYTHON_PACKAGE)
test-python: export COVERAGE_FILE = $(BINDINGS)/coverage
test-python: export COVERAGE_RCFILE = pyproject.toml
test-python: command $(SHARED) $(WHEEL) $(FORTRAN_PROGRAMS)
	BFSENS_LIBRARY='$(abspath $(SHARED))' BFSENS_BUILD='$(abspath $(BUILD))' OPENBLAS_NUM_THREADS=1 \
	  $(PYTHON) -B -m coverage run --source=bfsens -m pytest -q -p no:cacheprovider tests/bindings $(PYTEST_FLAGS)
	$(if $(PYTEST_FLAGS),,$(PYTHON) -m coverage report --show-missing --skip-covered --fail-under=100 --precision=2)
