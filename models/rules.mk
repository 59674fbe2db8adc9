$(call library,$(wildcard models/*.c models/*/*.c),models)

# The first release's manual put a model there, where it would now be passed over without a word.
$(foreach file,$(wildcard study/models/*.c),$(error Move $(file) to models/$(basename $(notdir $(file)))/keys.c. \
  In it, include models/model.h in place of study/models/model.h, and add X($(basename $(notdir $(file)))) to IH_MODELS in that header))
