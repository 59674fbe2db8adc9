PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/.*IH_VERSION "\(.*\)"/\1/p' tool/version.h)
TARBALL := $(BUILD)/invheat-$(VERSION).tar.gz

# Each is SOURCE:PLACE, with PLACE under the prefix.
INSTALLED := $(INVHEAT):bin/invheat $(LIBRARY):lib/libinvheat.a tool/library/invheat.h:include/invheat.h \
  $(BUILD)/invheat.pc:lib/pkgconfig/invheat.pc $(BUILD)/invheat.1:share/man/man1/invheat.1 \
  $(foreach file,README.md $(wildcard docs/*.md data/examples/*.ini data/examples/*/*),$(file):share/doc/invheat/$(file))

.PHONY: install uninstall dist
install: $(foreach pair,$(INSTALLED),$(firstword $(subst :, ,$(pair)))) ## install the command, library and manual under PREFIX; needs no TeX
	$(Q)for pair in $(INSTALLED); do place=$${pair#*:}; \
	  install -D -m $$([ $$place = bin/invheat ] && echo 755 || echo 644) $${pair%:*} "$(DESTDIR)$(PREFIX)/$$place" || exit 1; done
	@echo 'installed $(DESTDIR)$(PREFIX)/bin/invheat'

uninstall: ## remove what install put under PREFIX
	$(Q)for pair in $(INSTALLED); do rm -f "$(DESTDIR)$(PREFIX)/$${pair#*:}"; done
	$(Q)find "$(DESTDIR)$(PREFIX)/share/doc/invheat" -depth -type d -empty -delete 2>/dev/null || :

$(BUILD)/invheat.1: tool/manual-page.sh $(INVHEAT)
	$(call step,write)
	$(Q)sh $^ >$(PART) && $(FINISH)

# Relative to itself, so that a prefix can be staged or moved.
$(BUILD)/invheat.pc: tool/version.h mk/install.mk $(LINK_STAMP)
	$(call step,write)
	$(Q)printf '%s\n' 'prefix=$${pcfiledir}/../..' '' 'Name: invheat' 'Version: $(VERSION)' \
	  'Description: Bayesian samplers and diagnostics for your own forward model' \
	  'Cflags: -I$${prefix}/include' 'Libs: -L$${prefix}/lib -linvheat -fopenmp $(strip $(LIBS))' >$(PART) && $(FINISH)

dist: ## pack the last commit into build/invheat-VERSION.tar.gz
	$(call step,pack,$(TARBALL))
	$(Q)git diff --quiet HEAD || echo 'make dist: changes that are not committed are left out' >&2
	$(Q)git archive --format=tar.gz --prefix=invheat-$(VERSION)/ -o $(TARBALL).part \
	  --add-virtual-file=invheat-$(VERSION)/.commit:$$(git describe --always) HEAD && mv -f $(TARBALL).part $(TARBALL)
