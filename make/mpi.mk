# `make mpi` builds libbfsens_mpi and bfsens-mpi, which `make install` then includes. `make test-mpi` checks them
# on two local processes. For another MPI or MUMPS, set MPI_CFLAGS, MPI_LIBS and MUMPS_LIBS.

MPI_PACKAGES := libopenmpi-dev openmpi-bin libmumps-dev
PACKAGES += $(if $(filter mpi test-mpi lint,$(MAKECMDGOALS)),$(MPI_PACKAGES))
PACKAGES += $(if $(filter test-mpi,$(MAKECMDGOALS)),python3)
CI_PACKAGES += $(MPI_PACKAGES) python3
CI_TARGETS += test-mpi

MPI_CFLAGS ?= $(call system_includes,mpi-c)
MPI_LIBS ?= $(shell pkg-config --libs mpi-c)
MUMPS_LIBS ?= -ldmumps -lzmumps
MPI_FLAGS = $(PUBLIC_FLAGS) -Isrc/cli $(MPI_CFLAGS)
tidy/src/mpi/% tidy/tests/mpi/%: TIDY_FLAGS = $(MPI_FLAGS)

MPI_SONAME := $(SONAME:libbfsens.%=libbfsens_mpi.%)
MPI_SHARED := $(LIB)/libbfsens_mpi.so
MPI_COMMAND := $(BUILD)/bfsens-mpi
MPI_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard src/mpi/*.c))
MPI_MAIN := $(BUILD)/src/mpi/command/main.o
MPI_TEST := $(BUILD)/tests/mpi/test_library

.PHONY: mpi test-mpi install-mpi uninstall-mpi
mpi: $(MPI_SHARED) $(MPI_COMMAND)

$(MPI_OBJECTS) $(MPI_MAIN) $(MPI_TEST).o: $(BUILD)/%.o: %.c | $(READY)
	$(call making,CC,$<)
	$(CC) $(MPI_FLAGS) -fPIC -fvisibility=hidden $(CFLAGS) -MMD -MP -c $< -o $@

$(MPI_SHARED).$(VERSION): $(MPI_OBJECTS) $(SHARED) src/bfsens.map
	$(call making,LINK)
	$(CC) -shared $(CFLAGS) $(LDFLAGS) -Wl,-soname,$(MPI_SONAME),--version-script=src/bfsens.map,-rpath,'$$ORIGIN' \
	  $(MPI_OBJECTS) -L$(LIB) -lbfsens $(MUMPS_LIBS) $(MPI_LIBS) -o $@

$(MPI_SHARED): $(MPI_SHARED).$(VERSION)
	ln -sf $(<F) $(LIB)/$(MPI_SONAME)
	ln -sf $(MPI_SONAME) $@

$(MPI_COMMAND): $(MPI_MAIN) $(CLI_PARTS) $(MPI_SHARED)
	$(call making,LINK)
	$(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) -lbfsens_mpi $(LINK_SHARED) $(CLI_LIBS) $(MPI_LIBS) -o $@

$(MPI_TEST): $(MPI_TEST).o $(MPI_SHARED)
	$(call making,LINK)
	$(CC) $(CFLAGS) $(LDFLAGS) $< -lbfsens_mpi $(LINK_SHARED) $(MPI_LIBS) -o $@

test-mpi: $(MPI_TEST) $(MPI_COMMAND) $(COMMAND)
	OPENBLAS_NUM_THREADS=1 $(PYTHON) -B tests/mpi/test_mpi.py $(BUILD)

install: $(if $(wildcard $(MPI_COMMAND))$(filter mpi,$(MAKECMDGOALS)),install-mpi)
install-mpi: mpi install-library
	$(call making,INSTALL,$(DESTDIR)$(bindir)/bfsens-mpi)
	$(install_data) -t '$(DESTDIR)$(libdir)' $(MPI_SHARED).$(VERSION)
	ln -sf libbfsens_mpi.so.$(VERSION) '$(DESTDIR)$(libdir)/$(MPI_SONAME)'
	ln -sf $(MPI_SONAME) '$(DESTDIR)$(libdir)/libbfsens_mpi.so'
	$(install_data) -t '$(DESTDIR)$(includedir)' include/bfsens_mpi.h
	$(INSTALL) -d '$(DESTDIR)$(bindir)'
	$(CC) $(CFLAGS) $(LDFLAGS) $(MPI_MAIN) $(CLI_PARTS) -L$(LIB) -lbfsens_mpi -lbfsens $(CLI_LIBS) $(MPI_LIBS) -lm \
	  $(call run_path,'$$ORIGIN/$(call relative_to,$(bindir),$(libdir))') -o '$(DESTDIR)$(bindir)/bfsens-mpi'
	chmod 755 '$(DESTDIR)$(bindir)/bfsens-mpi'
	$(refresh_loader)

uninstall: uninstall-mpi
uninstall-mpi:
	$(call remove,$(libdir),libbfsens_mpi.so $(MPI_SONAME) libbfsens_mpi.so.$(VERSION))
	$(call remove,$(bindir),bfsens-mpi)
	$(call remove,$(includedir),bfsens_mpi.h)

-include $(MPI_OBJECTS:.o=.d) $(MPI_MAIN:.o=.d) $(MPI_TEST).d
