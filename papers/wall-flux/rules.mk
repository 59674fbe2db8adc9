$(call paper,wall-flux)
CASES := sine-17 sine-161 triangle-17 triangle-161
VARIATION := triangle-17-variation.results triangle-161-variation.results

$(call fit,$(CASES))
$(foreach case,$(CASES),$(call study,$(case),chain,$(case).ini))
$(call study,compare,compare,$(CASES:=.results))
$(call study,error,error,$(CASES:=.ini))
$(call study,velocity,velocity,sine-17.ini sine-161.ini)
$(foreach case,$(CASES),$(call study,$(case)-priors,priors,$(case).ini))
$(foreach case,triangle-17 triangle-161,$(call study,$(case)-variation,variation,$(case).ini $(case)-priors.results))

$(call figure,channel,channel)
$(call figure,sine-chains,chains,sine-17.fit sine-161.fit,shape = 'sine'; at = 0.5)
$(call figure,triangle-chains,chains,triangle-17.fit triangle-161.fit,shape = 'triangle'; at = 0.3)
$(foreach shape,sine triangle,\
  $(call figure,$(shape)-flux,flux,$(shape)-17.fit $(shape)-161.fit,shape = '$(shape)'))
$(call figure,priors,priors,$(CASES:=-priors.results))
$(call figure,velocity,velocity,velocity.results data/published/wall-flux.csv)
$(call figure,variation,variation,$(VARIATION))
