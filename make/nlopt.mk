# `make deps slots` builds and runs the one example that needs NLopt.

PACKAGES += $(if $(filter slots,$(MAKECMDGOALS)),libnlopt-dev)
CI_PACKAGES += libnlopt-dev
CI_TARGETS += slots

.PHONY: slots
slots: $(BUILD)/examples/nlopt/slots
	$<

$(BUILD)/examples/nlopt/slots: examples/nlopt/slots.c examples/example.h $(SHARED)
	@mkdir -p $(@D)
	$(CC) $(PUBLIC_FLAGS) $(CFLAGS) $(LDFLAGS) $< $(LINK_SHARED) -lnlopt -o $@
