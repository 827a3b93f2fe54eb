# `make dist` packs the latest commit, and `make deb` a Debian package of this tree, both in $(BUILD).
# `make test-packages` installs bfsens in each way and runs the main job outside the checkout. It needs root
# for dpkg, and tests what is committed.

PACKAGES += $(if $(filter deb,$(MAKECMDGOALS)),dpkg-dev)
TEST_PACKAGES_PACKAGES := clang cmake dpkg-dev gfortran git python3
PACKAGES += $(if $(filter test-packages,$(MAKECMDGOALS)),$(TEST_PACKAGES_PACKAGES))
CI_PACKAGES += $(TEST_PACKAGES_PACKAGES)
CI_TARGETS += test-packages

TARBALL := $(BUILD)/bfsens-$(VERSION).tar.gz
DEB_ROOT = $(abspath $(BUILD))/deb/debian/bfsens

.PHONY: dist deb test-packages
dist:
	@[ -e .git ] || { echo "make dist needs a git checkout." >&2; exit 1; }
	@git diff --quiet HEAD || echo "Changes that are not committed stay out of the tarball." >&2
	$(call making,PACK,$(TARBALL))
	mkdir -p $(BUILD)
	git archive --prefix=bfsens-$(VERSION)/ --output=$(TARBALL) HEAD

deb: library command $(filter mpi,$(MAKECMDGOALS))
	$(RM) -r $(BUILD)/deb
	umask 022 && $(MAKE) install DESTDIR='$(DEB_ROOT)' prefix=/usr \
	  libdir=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	make/deb.sh '$(DEB_ROOT)' $(VERSION) '$(abspath $(BUILD))'

test-packages: dist | $(READY)
	+tests/package/test_packages.sh $(TARBALL) $(VERSION)
