# The rules that a paper's rules.mk calls. It starts with $(call paper,NAME); then:
#   $(call fit,CASES)                         simulate and fit cases/CASE.ini into $(OUT)/CASE/
#   $(call study,NAME,PROGRAM,INPUTS)         run PROGRAM.c, giving $(OUT)/NAME.results and tables
#   $(call figure,NAME,SCRIPT,INPUTS,VALUES)  draw figures/PAPER/NAME.pdf with SCRIPT.gp
#   $(call shares,FILE.c,PROGRAMS)            link one more file into those programs
# An input is CASE.ini, CASE.fit, CASE.data, NAME.results, or a path from the top folder.
SEED_STAMP := $(call stamp,seed,$(SEED))
# Under make -j the jobs share the cores, and a thread that spins holds up the one it waits for.
export OMP_WAIT_POLICY ?= passive
RECIPES := $(filter-out figures/fit.gp,$(wildcard figures/*.gp))

paper = $(call begin,$1,papers/$1,data/published/$1.csv,papers/$1/verdicts.csv)$(eval $(index_rules))
appendix = $(call begin,$1,report/$1,report/no-claims.csv,report/no-verdicts.csv)
begin = $(eval PAPER := $1)$(eval HERE := $2)$(eval OUT := $(BUILD)/papers/$1)$(eval $(paper_rules))
shares = $(eval $(addprefix $(BUILD)/bin/$(HERE)/,$2): $(call objects,$(HERE)/$1))
fit = $(foreach case,$1,$(eval $(fit_rules)))
study = $(eval $(study_rules))
figure = $(eval $(figure_rules))

inputs = $(foreach name,$1,$(if $(findstring /,$(name)),$(name),\
  $(patsubst %.ini,$(HERE)/cases/%.ini,$(patsubst %.fit,$(OUT)/%/summary.csv,\
  $(patsubst %.data,$(OUT)/%-data.csv,$(patsubst %.results,$(OUT)/%.results,$(name)))))))

define paper_rules
.PHONY: $(PAPER)
$(PAPER): $(OUT)/verified
JUDGED += $(OUT)
SECTIONS += $(HERE)/section.tex
$(OUT)/claims.csv: $3 $4 $(HERE)/rules.mk $(JUDGE)
	$$(call step,judge)
	$$(Q)$$(JUDGE) $(PAPER) $$(wordlist 1,2,$$^) $(OUT) $$(filter %.results,$$^)
$(OUT)/verified: $(OUT)/claims.csv
	@if [ -s $(OUT)/faults.txt ]; then cat $(OUT)/faults.txt >&2; exit 1; else touch $$@; fi
endef

define index_rules
INDEXED += $(PAPER)
$(OUT)/index.tex: report/index.awk $(HERE)/index.csv $(HERE)/section.tex data/published/$(PAPER).csv
	$$(call step,index)
	$$(Q)awk -v paper=$(PAPER) -f $$(wordlist 1,4,$$^) >$$(PART) && $$(FINISH)
endef

# Exit status 3 is let through: the report shows how the papers' own chains fall short.
define fit_rules
$(OUT)/$(case)-data.csv: $(HERE)/cases/$(case).ini $(INVHEAT) $(SEED_STAMP)
	$$(call step,simulate)
	$$(Q)$(INVHEAT) simulate $$< --seed $(SEED) >$$(PART) && $$(FINISH)
$(OUT)/$(case)/summary.csv: $(HERE)/cases/$(case).ini $(OUT)/$(case)-data.csv
	$$(call step,fit,$$(@D))
	$$(Q)$(INVHEAT) fit $$< --data $$(word 2,$$^) --seed $(SEED) --out $$(@D) --no-plots \
	  >$$(@D).log 2>&1 || [ $$$$? = 3 ] || { cat $$(@D).log >&2; exit 1; }
endef

define study_rules
maker_$(PAPER)_$1.results := $2.c
$(OUT)/claims.csv: $(OUT)/$1.results
$(OUT)/$1.results: $(BUILD)/bin/$(HERE)/$2 $(call inputs,$3) $(SEED_STAMP) \
  $(call stamp,$(PAPER)-study-$1,$2 $3)
	$$(call step,study,$(OUT)/$1)
	$$(Q)$(MPIRUN) $$< $(OUT)/$1 $(SEED) $(strip $(call inputs,$3))
endef

# The date is blanked in place, so that a figure's bytes depend on its data alone.
define figure_rules
FIGURES += figures/$(PAPER)/$1.pdf
$(PAPER) $(OUT)/index.tex: figures/$(PAPER)/$1.pdf
figures/$(PAPER)/$1.pdf: $(HERE)/$2.gp $(RECIPES) $(call inputs,$3) \
  $(call stamp,$(PAPER)-figure-$1,$2 $3 $4) | $(FIRST)
	$$(call step,plot)
	$$(Q)gnuplot -d -e "out = '$(OUT)/'; $4" figures/style.gp figures/report.gp $$< >$$(PART)
	$$(Q)printf '%s\n' '\source{$$<}' >figures/$(PAPER)/$1.tex
	$$(Q)echo $2.gp $(sort $(foreach input,$3,$(maker_$(PAPER)_$(input))) \
	  $(patsubst %.fit,%.ini,$(filter %.fit,$3))) >figures/$(PAPER)/$1.from
	$$(Q)LC_ALL=C sed -i '/^ *\/CreationDate (D:/s/./ /g' $$(PART) && $$(FINISH)
endef

$(BUILD)/bin/%: $(BUILD)/obj/%.o $(LIBRARY) $(LINK_STAMP)
	$(link)
