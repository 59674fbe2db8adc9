# Helpers for the rules.
ifeq ($(filter grouped-target,$(.FEATURES)),)
$(error invheat needs GNU Make 4.3 or later)
endif

COMMA := ,

# $(call step,VERB) starts a recipe: it prints one line and makes the target's folder.
Q := $(if $(V),,@)
step = @printf '%-9s %s\n' '$1' '$(or $2,$@)'; mkdir -p $(@D)

# A recipe writes $(PART), then renames it, so that a killed make leaves no half of a target.
PART = $@.part
FINISH = mv -f $(PART) $@

# $(call stamp,NAME,TEXT) is a file that changes only when TEXT does, for rules to depend on.
same = $(and $(findstring $1,$2),$(findstring $2,$1))
stamp = $(strip $(if $(call same,$(strip $(file <$(BUILD)/stamps/$1)),$(strip $2)),,\
  $(shell mkdir -p $(BUILD)/stamps)$(file >$(BUILD)/stamps/$1,$(strip $2)))$(BUILD)/stamps/$1)
# After `make clean all`, the stamps are gone before they are needed.
$(BUILD)/stamps/%:
	@mkdir -p $(@D) && touch $@
