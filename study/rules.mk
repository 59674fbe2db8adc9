JUDGE := $(BUILD)/bin/judge
EMBEDDED := figures/style.gp figures/fit.gp $(wildcard data/examples/*.ini)

$(call library,$(filter-out study/programs/%,$(wildcard study/*/*.c)) $(BUILD)/embedded.c,study)

.PHONY: command
command: $(INVHEAT) ## build the invheat command alone; needs no TeX

$(INVHEAT) $(JUDGE): $(BUILD)/bin/%: $(BUILD)/obj/study/programs/%.o $(LIBRARY) $(LINK_STAMP)
	$(link)

$(BUILD)/embedded.c: study/embed.sh $(EMBEDDED) | $(FIRST)
	$(call step,embed)
	$(Q)sh $^ >$(PART) && $(FINISH)
