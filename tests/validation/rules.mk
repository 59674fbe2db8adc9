.PHONY: validate
validate: $(INVHEAT) ## fit the measured sets in the folder MEASURED, and tabulate them in build/validation.md
	$(Q)[ -d "$$MEASURED" ] || { echo 'Give MEASURED=FOLDER; docs/validation.md says what goes in it.' >&2; exit 2; }
	$(Q)bash tests/validation/validate.sh $(INVHEAT) data/measured/sets.ini "$$MEASURED" $(BUILD)/validation >$(BUILD)/validation.md
	@echo 'The table is in $(BUILD)/validation.md, and the fits are in $(BUILD)/validation/'
