$(call paper,heat-sink)
A := 1a 2a 3a
B := 1b 2b 3b
PRINTED := data/published/heat-sink.csv

$(call shares,emulation.c,posterior discrepancy)
$(call shares,stand_in.c,posterior discrepancy)
$(call shares,least_squares.c,designs sweep evidence)

$(call fit,$A $B)
$(foreach case,$A $B,$(call study,$(case),posterior,$(case).ini $(PRINTED)))
$(call study,findings,findings,$(A:=.results) $(B:=.results) $(PRINTED))
$(call study,audit,audit,$(A:=.ini) $(B:=.ini) $(A:=.results) $(B:=.results) $(PRINTED))
$(call study,convergence,convergence,3a.ini)
$(call study,designs,designs,$(A:=.ini))
$(call study,sweep,sweep,$(B:=.ini) $(PRINTED))
$(call study,evidence,evidence,$(A:=.ini) $(B:=.ini))
$(foreach case,$B,$(call study,$(case)-corrected,discrepancy,$(case).ini))

$(call figure,plate,plate)
$(foreach case,$A $B,$(call figure,$(case)-pairs,pairs,$(case).fit,case = '$(case)'))
$(foreach case,$A $B,$(call figure,$(case)-response,response,$(case).fit $(case).results,case = '$(case)'))
$(foreach case,2a 3a 2b 3b,$(call figure,$(case)-h,coefficient,$(case).results $(PRINTED),case = '$(case)'))
$(call figure,origins,origins,sweep.results $(PRINTED))
$(call figure,residuals,residuals,sweep.results)
