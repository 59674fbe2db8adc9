JUDGE := $(BUILD)/bin/judge
SCRIPTS := $(addprefix $(BUILD)/scripts/,style.c fit.c)

$(call library,$(filter-out study/programs/%,$(wildcard study/*/*.c)) $(SCRIPTS),study)

.PHONY: command
command: $(INVHEAT) ## build the invheat command alone; needs no TeX

$(INVHEAT) $(JUDGE): $(BUILD)/bin/%: $(BUILD)/obj/study/programs/%.o $(LIBRARY) $(LINK_STAMP)
	$(link)

# The command carries its plot scripts, so that it needs no files beside it.
$(BUILD)/scripts/%.c: figures/%.gp | $(FIRST)
	$(call step,embed,$<)
	$(Q){ echo 'const char ih_$*_script[] ='; sed 's/[\\"]/\\&/g; s/.*/"&\\n"/' $<; echo ';'; } >$(PART)
	$(Q)$(FINISH)
