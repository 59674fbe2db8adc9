# The results behind report/samplers/section.tex.
$(call appendix,samplers,study/calibration)
CALIBRATED := wall-flux inlet-profile thin-plate total-variation block heat-sink many-stages
SHORTCUTS := linearised kriged few-rows delayed-linear delayed-kriged mirror slow-noise power-law slow-gibbs scaled-exact \
  many-nodes many-jumps

$(call shares,known.c,evidence)
$(call study,evidence,evidence)
$(call shares,ranks.c,calibration shortcuts)
$(call study,calibration,calibration,$(CALIBRATED:=.ini))
$(call study,shortcuts,shortcuts,$(SHORTCUTS:=.ini))
$(call study,moments,moments,many-stages.ini)
$(call shares,honesty.c,coverage)
$(call study,coverage,coverage,honest.ini)
$(call figure,ranks,ranks,calibration.results,cases = '$(CALIBRATED)')

# posteriordb's files are not ours to ship; POSTERIORDB names a folder that has them.
reference = $(addprefix $(POSTERIORDB)/$1,.json -$2.mean.json -$2.mean_squared.json)
$(OUT)/claims.csv: $(call stamp,posteriordb,from $(POSTERIORDB))
ifdef POSTERIORDB
$(call study,posteriordb,posteriordb,\
  $(call reference,eight_schools,eight_schools_noncentered) $(call reference,kidiq,kidscore_momiq))
endif
