$(call library,$(wildcard samplers/*/*.c),samplers)
