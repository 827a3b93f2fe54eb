# `make bench` times the command against the FreeFem++ scripts in $(OUTSIDE)/freefem, and checks their answers.
# It takes about 13 minutes on an idle machine. ROWS picks some of: small large default threads scale.

PACKAGES += $(if $(filter bench,$(MAKECMDGOALS)),freefem++ libfreefem++ python3-numpy)

.PHONY: bench
bench: command
	@$(PYTHON) -B tests/bench/bench.py $(BUILD)/bfsens $(OUTSIDE)/freefem $(BUILD)/bench $(ROWS)
