$(call library,$(wildcard common/*.c),common)
