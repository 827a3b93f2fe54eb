# bfsens. `make` builds the library, the command and the examples. Each file in make/ adds one group of targets.
#
# Make reads all of this before `make deps` has run, so nothing here may need a compiler or pkg-config until a
# recipe runs: keep such variables lazy (=), and give what is compiled the order-only prerequisite $(READY).

VERSION := $(shell sed -n 's/^\#define BFSENS_VERSION "\(.*\)"/\1/p' include/bfsens/context.h)
SONAME := libbfsens.so.$(firstword $(subst ., ,$(VERSION)))

BUILD ?= build
LIB ?= lib
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 \
            -Wcast-qual -Wundef -Wvla
READY := $(filter deps,$(MAKECMDGOALS))

# A recipe prints one short line, and with V=1 its commands instead. $(call making,STEP[,NAME]) prints that line,
# unless make runs with -s, and creates the target's folder.
ifneq ($(V),1)
.SILENT:
MAKEFLAGS += --no-print-directory
SHORT_LINES := $(if $(findstring s,$(filter-out -%,$(firstword $(MAKEFLAGS)))),,yes)
endif
making = @mkdir -p $(@D)$(if $(SHORT_LINES), && printf '  %-7s %s\n' $(1) '$(or $(2),$@)')

# The tests run on all cores, unless the command line has a -j of its own.
ifeq ($(MAKELEVEL) $(filter test clean,$(MAKECMDGOALS)),0 test)
MAKEFLAGS += -j$(shell nproc)
endif

# Debian packages. PACKAGES serve `make demo test`; CI_PACKAGES serve the rest of CI, which runs CI_TARGETS.
PACKAGES := gcc libc6-dev pkg-config libsuitesparse-dev libarpack2-dev liblapacke-dev libopenblas-dev libxml2-dev \
            zlib1g-dev libnlopt-dev libcmocka-dev
CI_PACKAGES :=
CI_TARGETS :=

system_includes = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(1)))
SUITESPARSE_CFLAGS ?= -isystem /usr/include/suitesparse
PUBLIC_FLAGS = -std=c11 -D_POSIX_C_SOURCE=200809L -Iinclude -pthread $(WARNINGS) $(CPPFLAGS)
LIBRARY_FLAGS = $(PUBLIC_FLAGS) -Isrc $(SUITESPARSE_CFLAGS) \
                $(call system_includes,arpack openblas libxml-2.0 zlib nlopt)
LIBRARY_LIBS = -lumfpack -lcholmod -lamd -lcamd -larpack -llapacke -lopenblas -lxml2 -lz -lnlopt -lm -pthread
LINK_SHARED = -L$(LIB) -lbfsens -Wl,-rpath,$(abspath $(LIB)) -lm

LAYERS := core linalg mesh fem flow operator sensitivity optimize nonlinear study io
SOURCES := $(foreach layer,$(LAYERS),$(wildcard src/$(layer)/*.c src/$(layer)/*/*.c))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)
SHARED := $(LIB)/libbfsens.so
STATIC := $(LIB)/libbfsens.a
EXAMPLES := $(patsubst %.c,$(BUILD)/%,$(wildcard examples/*.c))

.PHONY: all library examples test clean
.DELETE_ON_ERROR:
all: library examples
library: $(SHARED) $(STATIC)
examples: $(EXAMPLES)

$(OBJECTS): $(BUILD)/%.o: %.c | $(READY)
	$(call making,CC,$<)
	$(CC) $(LIBRARY_FLAGS) -fPIC -fvisibility=hidden -ftree-vectorize $(CFLAGS) -MMD -MP -c $< -o $@

$(SHARED).$(VERSION): $(OBJECTS) src/bfsens.map
	$(call making,LINK)
	$(CC) -shared $(CFLAGS) $(LDFLAGS) -Wl,-soname,$(SONAME),--version-script=src/bfsens.map $(OBJECTS) \
	  $(LIBRARY_LIBS) -o $@

$(SHARED): $(SHARED).$(VERSION)
	ln -sf $(<F) $(LIB)/$(SONAME)
	ln -sf $(SONAME) $@

$(STATIC): $(OBJECTS)
	$(call making,AR)
	$(RM) $@
	$(AR) rcs $@ $^

$(EXAMPLES): $(BUILD)/%: %.c examples/example.h $(SHARED)
	$(call making,LINK)
	$(CC) $(PUBLIC_FLAGS) $(CFLAGS) $(LDFLAGS) $< $(LINK_SHARED) -o $@

clean:
	$(RM) -r $(BUILD) $(LIB)/libbfsens*

include $(sort $(wildcard make/*.mk))
-include $(OBJECTS:.o=.d)
