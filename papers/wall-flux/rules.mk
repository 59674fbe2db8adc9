$(call paper,wall-flux)
CASES := sine-17 sine-161 triangle-17 triangle-161
VARIATION := triangle-17-variation.results triangle-161-variation.results

$(call fit,$(CASES))
$(foreach case,$(CASES),$(call study,$(case),chain,$(case).ini))
$(foreach case,$(CASES),$(call study,$(case)-priors,priors,$(case).ini))
$(foreach nodes,17 161,$(call study,triangle-$(nodes)-variation,variation,triangle-$(nodes).ini))
$(call study,velocity,velocity,sine-17.ini sine-161.ini)
$(call study,compare,compare,$(CASES:=.results) $(CASES:=-priors.results) $(VARIATION))

$(call figure,channel,channel)
$(call figure,sine-chains,chains,sine-17.fit sine-161.fit,shape = 'sine'; at = 0.5)
$(call figure,triangle-chains,chains,triangle-17.fit triangle-161.fit,shape = 'triangle'; at = 0.3)
$(foreach shape,sine triangle,\
  $(call figure,$(shape)-flux,flux,$(shape)-17.fit $(shape)-161.fit,shape = '$(shape)'))
$(call figure,priors,priors,$(CASES:=.results) $(CASES:=-priors.results))
$(call figure,velocity,velocity,velocity.results data/published/wall-flux.csv)
$(call figure,variation,variation,$(VARIATION))
