# Checks of the files that we read and write.

PACKAGES += locales

# The tests set a real locale with a decimal comma, which they find here.
COMMA_LOCALE := $(BUILD)/locale/de_DE/LC_NUMERIC
run/core/% run/io/% run/guest/% run/study/%: export LOCPATH := $(abspath $(BUILD)/locale)
$(patsubst tests/%.c,run/%,$(wildcard $(foreach folder,core io guest study,tests/$(folder)/test_*.c))): | $(COMMA_LOCALE)

$(COMMA_LOCALE): | $(READY)
	$(call making,LOCALE,$(@D))
	localedef --inputfile=de_DE --charmap=ISO-8859-1 $(abspath $(@D))
