# `make deps slots` builds and runs the one example that calls NLopt itself.

CI_TARGETS += slots

.PHONY: slots
slots: $(BUILD)/examples/nlopt/slots
	$<

$(BUILD)/examples/nlopt/slots: examples/nlopt/slots.c examples/example.h $(SHARED)
	$(call making,LINK)
	$(CC) $(PUBLIC_FLAGS) $(CFLAGS) $(LDFLAGS) $< $(LINK_SHARED) -lnlopt -o $@
