$(call appendix,samplers)

$(call shares,known.c,evidence)
$(call study,evidence,evidence)
