JUDGE := $(BUILD)/bin/judge
EXPLAIN := $(BUILD)/bin/explain

$(call library,$(wildcard study/claims/*.c study/emulator/*.c study/paper/*.c),study)

$(JUDGE): $(call objects,study/judge.c) $(LIBRARY) $(LINK_STAMP)
	$(link)

.PHONY: explain
explain: ## search the inputs of PAPERS for a reading that explains the numbers that differ

$(EXPLAIN): $(call objects,$(wildcard study/explain/*.c)) $(LIBRARY) $(LINK_STAMP)
	$(link)

# A paper may include a header by the path that an earlier release gave it.
FORWARDS := $(BUILD)/forwards
$(BUILD)/obj/papers/%.o: COMPILE += -I$(FORWARDS)
$(call objects,$(wildcard papers/*/*.c)): | $(FORWARDS)/made
$(FORWARDS)/made: study/moved-headers.txt
	$(call step,forward,$(@D))
	$(Q)grep -v '^#' $< | while read -r old new; do mkdir -p $(@D)/$${old%/*}; \
	  printf '#include "%s"\n' $$new >$(@D)/$$old; done && touch $@
