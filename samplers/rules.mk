$(call library,$(wildcard samplers/*.c samplers/*/*.c),samplers)
