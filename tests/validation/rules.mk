NEED_MEASURED = [ -d "$$MEASURED" ] || { echo 'Give MEASURED=FOLDER; docs/validation.md says what goes in it.' >&2; exit 2; }

.PHONY: validate stability
validate: $(INVHEAT) ## fit the measured sets in the folder MEASURED, and tabulate them in build/validation.md
	$(Q)$(NEED_MEASURED)
	$(Q)bash tests/validation/validate.sh $(INVHEAT) data/measured/sets.ini "$$MEASURED" $(BUILD)/validation >$(BUILD)/validation.md
	@echo 'The table is in $(BUILD)/validation.md, and the fits are in $(BUILD)/validation/'

stability: $(INVHEAT) ## refit the sets in MEASURED with fewer rows, and compare their intervals in build/stability.md
	$(Q)$(NEED_MEASURED)
	$(Q)bash tests/validation/stability.sh $(INVHEAT) data/measured/sets.ini "$$MEASURED" $(BUILD)/stability >$(BUILD)/stability.md
	@echo 'The table is in $(BUILD)/stability.md, and the fits are in $(BUILD)/stability/'
