$(call library,$(wildcard models/*.c),models)
