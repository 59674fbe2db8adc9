# Each folder's rules.mk calls `library` for its sources; they compile once into one archive.
CFLAGS ?= -O2
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
  -Wformat=2 -Wvla -Wno-missing-field-initializers -Wno-pass-failed $(if $(STRICT),-Werror)
SANITIZERS := $(if $(SANITIZE),-fsanitize=address$(COMMA)undefined -fno-sanitize-recover=all)
LANGUAGE := -std=c11 -D_GNU_SOURCE -I. -fopenmp $(CPPFLAGS)
# The same objects serve the shared library. Nothing in it can be interposed, so calls still inline.
RELOCATABLE := -fPIC -fno-semantic-interposition
COMPILE := $(CC) $(LANGUAGE) $(RELOCATABLE) -ffp-contract=fast -fno-math-errno $(WARNINGS) $(SANITIZERS) $(CFLAGS)
LIBS := $(if $(MPI),$(shell mpicc --showme:link 2>/dev/null || echo -lmpi)) -lgsl -llapacke -lopenblas -linih -lcsv -lminizip -lexpat -lz -ldl -lm
# The report takes some thirty programs, and gold links them three times faster.
LINK := $(CC) $(if $(shell command -v ld.gold),-fuse-ld=gold) -fopenmp $(SANITIZERS) $(CFLAGS) $(LDFLAGS)

LIBRARY := $(BUILD)/libinvheat.a
# The number rises only when a program linked with the earlier one would break.
SONAME := libinvheat.so.0
SHARED_LIBRARY := $(BUILD)/$(SONAME)
INVHEAT := $(BUILD)/bin/invheat
COMPILE_STAMP := $(call stamp,compile,$(COMPILE))
LINK_STAMP := $(call stamp,link,$(LINK) $(LIBS))

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$1)
library = $(eval $(LIBRARY): $(call objects,$1) $(call stamp,sources-$2,$1))

$(BUILD)/obj/%.o: %.c $(COMPILE_STAMP) | $(FIRST)
	$(call step,compile,$<)
	$(Q)$(COMPILE) -MMD -MP -MT $@ -MF $@.d.part -c $< -o $(PART) && mv -f $@.d.part $@.d && $(FINISH)

# One file knows of MPI, so turning it on or off recompiles only that.
$(call objects,common/ranks.c): $(call stamp,mpi,MPI=$(MPI))
$(call objects,common/ranks.c): COMPILE += $(if $(MPI),-DIH_MPI $$(mpicc --showme:compile | sed 's/-I/-isystem /g'))

$(LIBRARY):
	$(call step,archive)
	$(Q)rm -f $(PART) && $(AR) qcs $(PART) $(filter %.o,$^) && $(FINISH)

# Never unloaded, because OpenMP's idle threads outlive a call.
$(SHARED_LIBRARY): $(call objects,$(wildcard tool/library/*.c)) $(LIBRARY) tool/library/exports.map $(LINK_STAMP)
	$(call step,link)
	$(Q)$(LINK) -shared -Wl,-soname,$(SONAME),--version-script=$(filter %.map,$^),-z,nodelete \
	  $(filter %.o,$^) $(LIBRARY) $(LIBS) -o $(PART) && $(FINISH)

# Loading these as shared libraries would be half of a program's start.
archived = $(if $(filter /%,$(shell $(CC) -print-file-name=lib$1.a)),-l:lib$1.a,-l$1)
PROGRAM_LIBS := $(foreach flag,$(LIBS),$(if $(filter -lgsl -llapacke -linih -lcsv,$(flag)),$(call archived,$(flag:-l%=%)),$(flag)))

# Our own programs take common/own_process.c, and users' programs do not.
define link
$(call step,link)
$(Q)$(LINK) -Wl,-u,ih_own_process $(filter %.o,$^) $(LIBRARY) $1 $(PROGRAM_LIBS) -o $(PART) && $(FINISH)
endef

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
