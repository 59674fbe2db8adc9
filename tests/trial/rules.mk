RUNS ?= 30
FAULT_RUNS ?= 5
STARTERS ?=
FAULTS ?=
SEED_OFFSET ?= 0
HELD_OUT ?=

TRIAL_PYTHON = OPENBLAS_NUM_THREADS=1 $(PYTHON) -B
TRIAL_OF_FAULTS = $(TRIAL_PYTHON) tests/trial/run_faults.py $(INVHEAT) $(BUILD)/trial-faults --runs $(FAULT_RUNS) \
  --offset $(SEED_OFFSET) $(if $(HELD_OUT),--held-out) --starters $(STARTERS) --faults $(FAULTS)

.PHONY: trial trial-faults
trial: $(INVHEAT) ## fit RUNS random experiments for each starter, or for those of STARTERS; then trial-faults
	$(Q)$(PACKAGES) install trial
	$(Q)$(TRIAL_PYTHON) tests/trial/run.py $(INVHEAT) $(BUILD)/trial $(RUNS) $(STARTERS)
	$(Q)echo && $(TRIAL_OF_FAULTS)

trial-faults: $(INVHEAT) ## fit experiments with faults that the fit is not told of; takes STARTERS, FAULTS, SEED_OFFSET, HELD_OUT=1
	$(Q)$(PACKAGES) install trial
	$(Q)$(TRIAL_OF_FAULTS)
