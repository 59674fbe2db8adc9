.PHONY: verify
verify: $(BUILD)/verified ## judge every published number; fails when a verdict has moved
	@$(TALLY) $(BUILD)/claims.csv

$(BUILD)/verified: $(BUILD)/claims.csv
	$(call fail_on_faults,$(JUDGED))

$(BUILD)/claims.csv: $(JUDGED:=/claims.csv) $(call stamp,papers,$(PAPERS))
	$(call step,collect)
	$(Q)awk 'NR == 1 || FNR > 1' $(JUDGED:=/claims.csv) >$(PART) && $(FINISH)

TYPESET := $(BUILD)/report
EXCERPTED := $(shell grep -l '\[excerpt ' $(addsuffix /*/*.[ch],models samplers tool study papers))
COMMIT := $(shell cat .commit 2>/dev/null || git describe --always --dirty 2>/dev/null || echo unknown)
EPOCH := $(shell git log -1 --format=%ct 2>/dev/null || stat -c %Y Makefile)

$(TYPESET)/excerpts.list: report/excerpts.awk $(EXCERPTED)
	$(call step,excerpt)
	$(Q)awk -v folder=$(@D) -f $^ >$(PART) && $(FINISH)

$(TYPESET)/provenance.tex: report/provenance.sh $(call stamp,provenance,$(COMMIT) $(SEED) $(CC) $(PAPERS)) | $(FIRST)
	$(call step,record)
	$(Q)sh $< '$(COMMIT)' '$(SEED)' '$(CC)' $(PAPERS) >$(PART) && $(FINISH)

PAPER := front
HERE := report
OUT := $(BUILD)/papers
$(call figure,bands,bands,$(BUILD)/claims.csv,papers = '$(INDEXED)')

report.pdf: $(INDEXED:%=$(BUILD)/papers/%/index.tex)
report.pdf: report.tex $(wildcard report/*.tex) $(SECTIONS) $(FIGURES) \
  $(BUILD)/verified $(TYPESET)/excerpts.list $(TYPESET)/provenance.tex
	$(call step,typeset)
	$(Q)SOURCE_DATE_EPOCH=$(EPOCH) FORCE_SOURCE_DATE=1 TEXINPUTS=.:$(BUILD): max_print_line=400 \
	  latexmk -g -pdf -halt-on-error -interaction=nonstopmode -file-line-error -outdir=$(TYPESET) report.tex \
	  >$(TYPESET)/latexmk.log 2>&1 || { grep -A4 -E '^(!|\S+:[0-9]+: )' $(TYPESET)/report.log >&2; exit 1; }
	$(Q)! grep -E 'Warning: (Reference|Citation|Label).*(undefined|multiply)' $(TYPESET)/report.log
	$(Q)grep -A1 '^Overfull' $(TYPESET)/report.log >&2 || true
	$(Q)cp $(TYPESET)/report.pdf $(TYPESET)/report.part && mv -f $(TYPESET)/report.part $@
