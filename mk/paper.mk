# The rules that a paper's rules.mk calls. It starts with $(call paper,NAME); then:
#   $(call fit,CASES)                         simulate and fit cases/CASE.ini into $(OUT)/CASE/
#   $(call study,NAME,PROGRAM,INPUTS)         run PROGRAM.c, giving $(OUT)/NAME.results and tables
#   $(call figure,NAME,SCRIPT,INPUTS,VALUES)  draw figures/PAPER/NAME.pdf with SCRIPT.gp
#   $(call shares,FILE.c,PROGRAMS)            link one more file into those programs
#   $(call reread,NAMES)                      also run those under every reading, for the text to cite
# An input is CASE.ini, CASE.fit, CASE.data, NAME.results, READING@NAME.results, or a path from the top
# folder. A study that a published item is named after runs again under each reading of readings.ini,
# into $(OUT)/readings/READING/.
SEED_STAMP := $(call stamp,seed,$(SEED))
# Under make -j the jobs share the cores, and a thread that spins holds up the one it waits for.
export OMP_WAIT_POLICY ?= passive
RECIPES := $(filter-out figures/fit.gp,$(wildcard figures/*.gp))

paper = $(call begin,$1,papers/$1,data/published/$1.csv,papers/$1/verdicts.csv)\
  $(eval $(index_rules))$(eval $(explain_rules))
appendix = $(call begin,$1,$2,report/no-claims.csv,report/no-verdicts.csv)
begin = $(eval PAPER := $1)$(eval HERE := $2)$(eval OUT := $(BUILD)/papers/$1)\
  $(eval $(reading_variables))$(eval $(paper_rules))$(eval $(if $(SHOWN),$(show_rules),$(PAPER): $(OUT)/verified))
reread = $(foreach name,$1,$(eval $(reread_rules)))
shares = $(eval $(addprefix $(BUILD)/bin/$(HERE)/,$2): $(call objects,$(HERE)/$1))
fit = $(foreach case,$1,$(eval $(fit_rules)))
study = $(eval $(study_rules))$(call reread,$(if $(READINGS_FILE),$(filter $1,$(CLAIMED))))
figure = $(eval $(figure_rules))

inputs = $(foreach name,$1,$(if $(findstring /,$(name)),$(name),\
  $(if $(findstring @,$(name)),$(OUT)/readings/$(subst @,/,$(name)),\
  $(patsubst %.ini,$(HERE)/cases/%.ini,$(patsubst %.fit,$(OUT)/%/summary.csv,\
  $(patsubst %.data,$(OUT)/%-data.csv,$(patsubst %.results,$(OUT)/%.results,$(name))))))))
earlier_results = $(foreach name,$(filter %.results,$1),$(if $(findstring /,$(name))$(findstring @,$(name)),,$(name)))
paper_tables = $(wildcard $(addprefix $(HERE)/,causes.csv conclusions.csv errata.csv))
reading_flag = $(if $(READINGS_FILE),--reading $(READINGS_FILE) $1)

# $(call fail_on_faults,FOLDERS) is the recipe of a stamp that says that their verdicts stand.
fail_on_faults = @if cat $(1:=/faults.txt) | grep . >&2; then $(TALLY) $<; echo 'verify: FAILED' >&2; exit 1; else touch $@; fi
TALLY := awk -f report/tally.awk

define reading_variables
READINGS_FILE := $(wildcard $(HERE)/readings.ini)
CHECKSUMS := $$(if $$(READINGS_FILE),$$(shell LC_ALL=C awk -f mk/readings.awk $$(READINGS_FILE)))
DECLARED := $$(foreach pair,$$(CHECKSUMS),$$(firstword $$(subst :, ,$$(pair))))
MAIN_READING := $$(firstword $$(DECLARED))
OTHER_READINGS := $$(filter-out $$(MAIN_READING),$$(DECLARED))
MAIN_STAMP := $$(firstword $$(foreach name,$$(DECLARED),\
  $$(call stamp,$(PAPER)-reading-$$(name),$$(filter $$(name):%,$$(CHECKSUMS)))))
CLAIMED := $$(shell sed -nE 's/^("[^"]*"|[^,]*),([^,/]*)\/.*/\2/p' $3 2>/dev/null | sort -u)
SHOWN := $(if $(filter $(PAPER),$(MAKECMDGOALS)),$(READING))
$$(if $$(filter-out $$(filter-out without-data wrong-model,$$(DECLARED)),$$(SHOWN)),\
  $$(error $(HERE)/readings.ini has no reading '$$(SHOWN)'; it has: $$(filter-out without-data wrong-model,$$(DECLARED))))
endef

define paper_rules
.PHONY: $(PAPER)
JUDGED += $(OUT)
SECTIONS += $(wildcard $(HERE)/*.tex report/$(PAPER)/*.tex) $(OUT)/given.tex
$(OUT)/given.tex: report/given.awk $(wildcard $(HERE)/cases/*.ini) $(READINGS_FILE)
	$$(call step,quote)
	$$(Q)awk -v paper=$(PAPER) -f $$^ </dev/null >$$(PART) && $$(FINISH)
$(OUT)/claims.csv: $3 $4 $(HERE)/rules.mk $(JUDGE) $(READINGS_FILE) $(paper_tables) \
  $(call stamp,$(PAPER)-readings,declared $(DECLARED) $(paper_tables))
	$$(call step,judge)
	$$(Q)$$(JUDGE) $(PAPER) $$(wordlist 1,2,$$^) $(OUT) $$(filter %.results,$$^)
$(OUT)/verified: $(OUT)/claims.csv
	$$(call fail_on_faults,$(OUT))
endef

# `make PAPER READING=NAME` runs only what that comparison needs, and holds nothing against the record.
define show_rules
$(PAPER): $3 $4 $(JUDGE)
	@$$(JUDGE) --show $(SHOWN) $(PAPER) $3 $4 $(OUT) $$(filter %.results,$$^)
endef

define reread_rules
$(OUT)/claims.csv: $(OTHER_READINGS:%=$(OUT)/readings/%/$(name).results)
$(if $(SHOWN),$(PAPER): $(OUT)/$(name).results \
  $(patsubst %,$(OUT)/readings/%/$(name).results,$(filter $(SHOWN) without-data,$(OTHER_READINGS))))
endef

index_sources = $(wildcard $(addprefix $(HERE)/,index.csv section.tex supplement.tex)) data/published/$(PAPER).csv

define index_rules
INDEXED += $(PAPER)
$(OUT)/index.tex: report/index.awk $(index_sources) $(call stamp,$(PAPER)-index,$(index_sources))
	$$(call step,index)
	$$(Q)awk -v paper=$(PAPER) -f $$< $(index_sources) >$$(PART) && $$(FINISH)
endef

# The search needs only the main reading's results, so it runs whatever state the record is in.
define explain_rules
.PHONY: explain-$(PAPER)
explain: explain-$(PAPER)
explain-$(PAPER): $(EXPLAIN) data/published/$(PAPER).csv
	$$(call step,search,$(PAPER))
	$$(Q)$(EXPLAIN) $(PAPER) data/published/$(PAPER).csv $(HERE)/readings.ini $(OUT) $(SEED) $$(studies_of_$(PAPER))
endef

# Exit status 3 is let through: the report shows how the papers' own chains fall short.
# A fit prints its table after it has written summary.csv, so it is finished only once it has a log.
.PHONY: unfinished
define fit_rules
$(OUT)/$(case)-data.csv: $(HERE)/cases/$(case).ini $(INVHEAT) $(SEED_STAMP)
	$$(call step,simulate)
	$$(Q)$(INVHEAT) simulate $$< --seed $(SEED) >$$(PART) && $$(FINISH)
$(OUT)/$(case)/summary.csv: $(HERE)/cases/$(case).ini $(OUT)/$(case)-data.csv \
  $(if $(wildcard $(OUT)/$(case).log),,unfinished)
	$$(call step,fit,$$(@D))
	$$(Q)rm -f $$(@D).log; $(INVHEAT) fit $$< --data $$(word 2,$$^) --seed $(SEED) --out $$(@D) --no-plots \
	  >$$(@D).log.part 2>&1 || [ $$$$? = 3 ] || { cat $$(@D).log.part >&2; exit 1; }
	$$(Q)mv -f $$(@D).log.part $$(@D).log
endef

study_needs = $(BUILD)/bin/$(HERE)/$2 $(call inputs,$3) $(SEED_STAMP) $(call stamp,$(PAPER)-study-$1,$2 $3)

define study_rules
maker_$(PAPER)_$1.results := $2.c
studies_of_$(PAPER) += -- $1 $(BUILD)/bin/$(HERE)/$2 $(strip $(call inputs,$3))
$(OUT)/claims.csv $(if $(filter $1,$(CLAIMED)),explain-$(PAPER)): $(OUT)/$1.results
$(OUT)/$1.results: $(study_needs) $(MAIN_STAMP)
	$$(call step,study,$(OUT)/$1)
	$$(Q)$(MPIRUN) $$< $(call reading_flag,$(MAIN_READING)) $(OUT)/$1 $(SEED) $(strip $(call inputs,$3))
$(OTHER_READINGS:%=$(OUT)/readings/%/$1.results): $(OUT)/readings/%/$1.results: $(study_needs) \
  $(BUILD)/stamps/$(PAPER)-reading-% $(addprefix $(OUT)/readings/%/,$(call earlier_results,$3))
	$$(call step,study,$$(@D)/$1)
	$$(Q)$(MPIRUN) $$< $(call reading_flag,$$*) $$(@D)/$1 $(SEED) $(strip $(call inputs,$3))
endef

# The date is blanked in place, so that a figure's bytes depend on its data alone.
define figure_rules
FIGURES += figures/$(PAPER)/$1.pdf
$(if $(SHOWN),,$(PAPER)) $(OUT)/index.tex: figures/$(PAPER)/$1.pdf
figures/$(PAPER)/$1.pdf: $(HERE)/$2.gp $(RECIPES) $(call inputs,$3) \
  $(call stamp,$(PAPER)-figure-$1,$2 $3 $4) | $(FIRST)
	$$(call step,plot)
	$$(Q)gnuplot -d -e "out = '$(OUT)/'; $4" figures/style.gp figures/report.gp $$< >$$(PART)
	$$(Q)printf '%s\n' '\source{$$<}' >figures/$(PAPER)/$1.tex
	$$(Q)echo $2.gp $(sort $(foreach input,$3,$(maker_$(PAPER)_$(lastword $(subst @, ,$(input))))) \
	  $(patsubst %.fit,%.ini,$(filter %.fit,$3))) >figures/$(PAPER)/$1.from
	$$(Q)LC_ALL=C sed -i '/^ *\/CreationDate (D:/s/./ /g' $$(PART) && $$(FINISH)
endef

$(BUILD)/bin/%: $(BUILD)/obj/%.o $(LIBRARY) $(LINK_STAMP)
	$(link)
