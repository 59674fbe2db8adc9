EMBEDDED := figures/style.gp figures/fit.gp $(wildcard data/examples/*.ini data/examples/experiments/*.ini)

$(call library,$(wildcard tool/*/*.c tool/log/*/*.c) $(BUILD)/embedded.c,tool)

# These libraries are loaded when a file needs them, by the names that go with their headers.
soname = '"'$$(objdump -p $$($(CC) $(LDFLAGS) -print-file-name=$1) 2>/dev/null | awk '/SONAME/ { name = $$2 } END { print name ? name : "$1" }')'"'
$(call objects,tool/log/files/mat.c): COMPILE += -DIH_MATIO=$(call soname,libmatio.so)
$(call objects,tool/log/files/xls.c): COMPILE += -DIH_FREEXL=$(call soname,libfreexl.so)

.PHONY: command
command: $(INVHEAT) ## build the invheat command alone; needs no TeX

$(INVHEAT): $(call objects,tool/main.c) $(LIBRARY) $(LINK_STAMP)
	$(link)

$(BUILD)/embedded.c: tool/embed.sh $(EMBEDDED) | $(FIRST)
	$(call step,embed)
	$(Q)sh $^ >$(PART) && $(FINISH)
