# `make install` and `make uninstall`, with the GNU folder variables and DESTDIR.

prefix ?= /usr/local
exec_prefix ?= $(prefix)
bindir ?= $(exec_prefix)/bin
libdir ?= $(exec_prefix)/lib
includedir ?= $(prefix)/include
datarootdir ?= $(prefix)/share
mandir ?= $(datarootdir)/man
docdir ?= $(datarootdir)/doc/bfsens
pkgconfigdir ?= $(libdir)/pkgconfig
completiondir ?= $(datarootdir)/bash-completion/completions
cmakedir = $(libdir)/cmake/bfsens
INSTALL ?= install
LDCONFIG ?= ldconfig

# Keeps the checkout's path out of the debugging information, and so out of what is installed.
PUBLIC_FLAGS += '-ffile-prefix-map=$(CURDIR)=.'

ifneq ($(filter install% uninstall,$(MAKECMDGOALS)),)
  $(foreach name,bindir libdir includedir,$(if $(filter /%,$(firstword $($(name)))),,\
    $(error $(name) is "$($(name))", which is not absolute. Give a prefix that starts with /)))
endif

comma := ,
relative_to = $(shell realpath -m --relative-to='$(1)' '$(2)')

# The loader searches the system's own folders; any other install needs a run path.
run_path = $(if $(filter /usr/lib /usr/lib64 /usr/lib/%-linux-gnu,$(libdir)),,-Wl$(comma)-rpath$(comma)$(1))

# $(call fill,TEMPLATE) prints a template of pkgconfig/ for the folders in force.
fortran_source = $(includedir)/bfsens/bfsens.f90
fill = sed -e 's|@prefix@|$(prefix)|; s|@libdir@|$(libdir)|; s|@includedir@|$(includedir)|' \
  -e 's|@includedir_from_libdir@|$(call relative_to,$(libdir),$(includedir))|' \
  -e 's|@fortran_source@|$(fortran_source)|; s|@rpath@|$(call run_path,$${libdir})|' \
  -e 's|@version@|$(VERSION)|; s|@soname@|$(SONAME)|; s|@private_libs@|$(strip $(LIBRARY_LIBS))|' $(1)

# With PKG_CONFIG_PATH=build/pkgconfig, programs build against the checkout.
TREE_PC := $(BUILD)/pkgconfig/bfsens.pc
all: $(TREE_PC)
$(TREE_PC): override prefix = $(CURDIR)
$(TREE_PC): override libdir = $(abspath $(LIB))
$(TREE_PC): override includedir = $(CURDIR)/include
$(TREE_PC): fortran_source = $(CURDIR)/src/bindings/fortran/bfsens.f90
$(TREE_PC): pkgconfig/bfsens.pc.in include/bfsens/context.h Makefile
	$(call making,WRITE)
	$(call fill,$<) > $@

# Documents keep their places below docdir, so that the links between them hold.
DOCUMENTS := $(wildcard *.md LICENSE CITATION.cff docs/*.md docs/images/* examples/*.* examples/*/*.*)
HEADERS := $(wildcard include/bfsens/*.h src/bindings/fortran/*.f90 src/bindings/fortran/*.inc)
CMAKE_FILES := bfsens-config.cmake bfsens-config-version.cmake

install_data = $(INSTALL) -D -m 644
install_filled = $(call fill,pkgconfig/$(1).in) > '$(DESTDIR)$(2)/$(1)' && chmod 644 '$(DESTDIR)$(2)/$(1)'
refresh_loader = $(if $(DESTDIR),,@[ "$$(id -u)" != 0 ] || PATH="$$PATH:/sbin" $(LDCONFIG))

.PHONY: install install-library install-command install-documents uninstall
install: install-library install-command install-documents

install-library: $(SHARED) $(STATIC)
	$(call making,INSTALL,$(DESTDIR)$(libdir)/libbfsens.so)
	$(install_data) -t '$(DESTDIR)$(libdir)' $(SHARED).$(VERSION) $(STATIC)
	ln -sf libbfsens.so.$(VERSION) '$(DESTDIR)$(libdir)/$(SONAME)'
	ln -sf $(SONAME) '$(DESTDIR)$(libdir)/libbfsens.so'
	$(install_data) -t '$(DESTDIR)$(includedir)' include/bfsens.h
	$(install_data) -t '$(DESTDIR)$(includedir)/bfsens' $(HEADERS)
	$(INSTALL) -d '$(DESTDIR)$(pkgconfigdir)' '$(DESTDIR)$(cmakedir)'
	@$(call install_filled,bfsens.pc,$(pkgconfigdir))
	@$(foreach file,$(CMAKE_FILES),$(call install_filled,$(file),$(cmakedir)) &&) true
	$(refresh_loader)

# The command in the build folder looks for the library in the checkout. It is linked again here, to look
# relative to its own place.
install-command: $(CLI_OBJECTS) $(SHARED) $(BUILD)/bfsens.1 $(BUILD)/bfsens.bash
	$(call making,INSTALL,$(DESTDIR)$(bindir)/bfsens)
	$(INSTALL) -d '$(DESTDIR)$(bindir)'
	$(CC) $(CFLAGS) $(LDFLAGS) $(CLI_OBJECTS) -L$(LIB) -lbfsens $(CLI_LIBS) -lm -pthread \
	  $(call run_path,'$$ORIGIN/$(call relative_to,$(bindir),$(libdir))') -o '$(DESTDIR)$(bindir)/bfsens'
	chmod 755 '$(DESTDIR)$(bindir)/bfsens'
	$(install_data) $(BUILD)/bfsens.1 '$(DESTDIR)$(mandir)/man1/bfsens.1'
	$(install_data) $(BUILD)/bfsens.bash '$(DESTDIR)$(completiondir)/bfsens'

install-documents:
	$(call making,INSTALL,$(DESTDIR)$(docdir))
	@for file in $(DOCUMENTS); do $(install_data) $$file '$(DESTDIR)$(docdir)'/$$file || exit; done

# Only our files go, and then those of our own folders that are empty.
remove = $(RM) $(foreach file,$(2),'$(DESTDIR)$(1)/$(file)')
uninstall:
	$(call remove,$(libdir),libbfsens.a libbfsens.so $(SONAME) libbfsens.so.$(VERSION))
	$(call remove,$(bindir),bfsens)
	@$(call remove,$(includedir),bfsens.h $(addprefix bfsens/,$(notdir $(HEADERS))))
	@$(call remove,$(pkgconfigdir),bfsens.pc)
	@$(call remove,$(cmakedir),$(CMAKE_FILES))
	@$(call remove,$(mandir),man1/bfsens.1)
	@$(call remove,$(completiondir),bfsens)
	@$(call remove,$(docdir),$(DOCUMENTS))
	@for folder in '$(DESTDIR)$(includedir)/bfsens' '$(DESTDIR)$(cmakedir)' '$(DESTDIR)$(docdir)'; do \
	  [ ! -d "$$folder" ] || find "$$folder" -type d -empty -delete; done
	$(refresh_loader)
