$(call paper,heat-sink)
A := 1a 2a 3a
B := 1b 2b 3b

$(call fit,$A $B)
$(foreach case,$A $B,$(call study,$(case),posterior,$(case).ini))
$(foreach case,$B,$(call study,$(case)-corrected,discrepancy,$(case).ini))
$(call study,convergence,convergence,3a.ini)
$(call study,evidence,evidence,$(A:=.ini) $(A:=.data) $(B:=.data))
$(call study,readings,readings,$(A:=.ini) $(B:=.ini) data/published/heat-sink.csv)

$(call figure,plate,plate)
$(foreach case,$A $B,$(call figure,$(case)-pairs,pairs,$(case).fit,case = '$(case)'))
$(foreach case,$A $B,$(call figure,$(case)-response,response,$(case).fit $(case).results,case = '$(case)'))
$(foreach case,2a 3a 2b 3b,$(call figure,$(case)-h,coefficient,$(case).results,case = '$(case)'))
$(call figure,residuals,residuals,readings.results)
