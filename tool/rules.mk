EMBEDDED := figures/style.gp figures/fit.gp $(wildcard data/examples/*.ini data/examples/experiments/*.ini)

$(call library,$(wildcard tool/*/*.c tool/log/*/*.c) $(BUILD)/embedded.c,tool)

.PHONY: command
command: $(INVHEAT) ## build the invheat command alone; needs no TeX

$(INVHEAT): $(call objects,tool/main.c) $(LIBRARY) $(LINK_STAMP)
	$(link)

$(BUILD)/embedded.c: tool/embed.sh $(EMBEDDED) | $(FIRST)
	$(call step,embed)
	$(Q)sh $^ >$(PART) && $(FINISH)
