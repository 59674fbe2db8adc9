$(call paper,tv-denoising)
PRINTED := 1 2 3
POSTERIORS := tv tv-positive
PUBLISHED := data/published/tv-denoising.csv

$(call shares,measures.c,chain search posterior)
$(call shares,lockstep.c,chain search posterior)
$(call fit,$(PRINTED) $(POSTERIORS))
$(foreach case,$(PRINTED),$(call study,$(case),chain,$(case).ini))
$(call study,plate,plate,tv.ini)
$(call study,compare,compare,$(PRINTED:=.results))
$(call study,search,search,$(PRINTED:=.ini) $(PRINTED:=.results) $(PUBLISHED))
$(call study,filtering,filtering,2.ini)
$(call study,posterior,posterior,$(POSTERIORS:=.ini) 3.results $(PUBLISHED))

$(call figure,plate,plate)
$(call figure,flux,flux,$(PRINTED:=.fit),cases = '$(PRINTED)')
$(call figure,chains,chains,3.fit)
$(call figure,residuals,residuals,$(PRINTED:=.results))
$(call figure,search,search,search.results $(PUBLISHED))
$(call figure,filtering,filtering,filtering.results)
$(call figure,posterior,flux,3.fit $(POSTERIORS:=.fit),cases = '3 $(POSTERIORS)')
