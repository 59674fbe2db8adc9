$(call paper,tv-denoising)
PRINTED := 1 2 3
CASES := $(PRINTED) tv tv-positive

$(call fit,$(CASES))
$(foreach case,$(CASES),$(call study,$(case),chain,$(case).ini))
$(call study,readings,readings,$(PRINTED:=.ini) data/published/tv-denoising.csv)
$(call study,filtering,filtering,2.ini)
$(call study,compare,compare,1.ini $(CASES:=.results) data/published/tv-denoising.csv)

$(call figure,plate,plate)
$(call figure,flux,flux,$(PRINTED:=.fit),cases = '$(PRINTED)')
$(call figure,chains,chains,3.fit)
$(call figure,residuals,residuals,$(PRINTED:=.fit) $(PRINTED:=.data))
$(call figure,readings,readings,readings.results data/published/tv-denoising.csv)
$(call figure,filtering,filtering,filtering.results)
$(call figure,posterior,flux,tv.fit tv-positive.fit,cases = 'tv tv-positive')
