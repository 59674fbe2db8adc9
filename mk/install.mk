PREFIX ?= /usr/local
prefix = $(PREFIX)
exec_prefix = $(prefix)
bindir = $(exec_prefix)/bin
libdir = $(exec_prefix)/lib
pkgconfigdir = $(libdir)/pkgconfig
includedir = $(prefix)/include
datarootdir = $(prefix)/share
docdir = $(datarootdir)/doc/invheat
mandir = $(datarootdir)/man
man1dir = $(mandir)/man1

VERSION := $(shell sed -n 's/.*IH_VERSION "\(.*\)"/\1/p' tool/version.h)
TARBALL := $(BUILD)/invheat-$(VERSION).tar.gz

# Where this Python looks under the prefix. Debian's names the folder otherwise under /usr and /usr/local.
PYTHON_VERSION = $(or $(shell python3 -c 'import sys; print("%d.%d" % sys.version_info[:2])' 2>/dev/null),3)
pythondir = $(prefix)/lib/python$(PYTHON_VERSION)/$(if $(and $(filter /usr /usr/local,$(prefix)),$(wildcard /etc/debian_version)),dist,site)-packages

# Each is SOURCE:FOLDER_NAME:PLACE.
INSTALLED := $(INVHEAT):bindir:invheat $(LIBRARY):libdir:libinvheat.a $(SHARED_LIBRARY):libdir:$(SONAME) \
  tool/library/invheat.h:includedir:invheat.h $(BUILD)/invheat.1:man1dir:invheat.1 \
  $(foreach file,$(wildcard python/invheat/*.py python/invheat/py.typed),$(file):pythondir:$(file:python/%=%)) \
  $(SHARED_LIBRARY):pythondir:invheat/$(SONAME) \
  $(foreach file,README.md tool/library/invheat.h data/measured/sets.ini \
    $(wildcard docs/*.md docs/*.png data/examples/*.ini data/examples/*/*),$(file):docdir:$(file))
INSTALLED_SOURCES := $(foreach file,$(INSTALLED),$(firstword $(subst :, ,$(file))))

shell_word = '$(subst ','\'',$1)'
INSTALL_SETTINGS = soname=$(SONAME) version=$(VERSION) $(call shell_word,libs=-fopenmp $(strip $(LIBS))) \
  $(foreach name,DESTDIR prefix bindir libdir pkgconfigdir includedir docdir man1dir pythondir,$(call shell_word,$(name)=$($(name))))

.PHONY: install uninstall dist check-python
install: $(INSTALLED_SOURCES) ## install the command, libraries, Python module and manual under PREFIX; needs no TeX
	$(Q)bash mk/install.sh install $(INSTALL_SETTINGS) -- $(INSTALLED)

uninstall: ## remove what install put under PREFIX
	$(Q)bash mk/install.sh uninstall $(INSTALL_SETTINGS) -- $(INSTALLED)

check-python: $(SHARED_LIBRARY) $(INVHEAT) ## install the Python module by make and by pip, and test it
	$(Q)INVHEAT=$(INVHEAT) bash tests/pipeline/run.sh tests/hosts/python.sh

$(BUILD)/invheat.1: tool/manual-page.sh $(INVHEAT)
	$(call step,write)
	$(Q)sh $^ >$(PART) && $(FINISH)

dist: ## pack the last commit into build/invheat-VERSION.tar.gz
	$(call step,pack,$(TARBALL))
	$(Q)git diff --quiet HEAD || echo 'make dist: changes that are not committed are left out' >&2
	$(Q)git archive --format=tar.gz --prefix=invheat-$(VERSION)/ -o $(TARBALL).part \
	  --add-virtual-file=invheat-$(VERSION)/.commit:$$(git describe --always) HEAD && mv -f $(TARBALL).part $(TARBALL)
