$(call library,$(wildcard models/*.c models/*/*.c),models)
