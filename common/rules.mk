$(call library,$(wildcard common/*.c common/*/*.c),common)
