UNIT_TESTS := $(BUILD)/bin/unit-tests
TEST_SOURCES := $(wildcard $(addsuffix /*.c,$(addprefix tests/,support common models samplers tool study papers))) \
  study/calibration/honesty.c study/calibration/known.c study/calibration/ranks.c papers/tv-denoising/lockstep.c \
  $(addprefix papers/heat-sink/,emulation.c least_squares.c stand_in.c)
BUILD_TESTS := tests/pipeline/make.sh tests/pipeline/papers.sh
C_FILES = $(shell find common models samplers tool study papers tests data -name '*.[ch]')

$(UNIT_TESTS): $(call objects,$(TEST_SOURCES)) $(LIBRARY) $(LINK_STAMP) $(call stamp,tests,$(TEST_SOURCES))
	$(call link,$$(pkg-config --libs check))

.PHONY: check check-code check-make lint format
check: check-code check-make ## run all the tests

check-code: $(UNIT_TESTS) $(INVHEAT) ## test the library and the command; SANITIZE=1 adds ASan and UBSan
	$(Q)$(UNIT_TESTS)
	$(Q)INVHEAT=$(INVHEAT) bash tests/pipeline/run.sh $(filter-out %/run.sh $(BUILD_TESTS),$(wildcard tests/pipeline/*.sh))

check-make: $(UNIT_TESTS) $(INVHEAT) ## test the build itself, in a copy of the tree
	$(Q)bash tests/pipeline/run.sh $(BUILD_TESTS)

lint: $(patsubst %.c,$(BUILD)/lint/%.ok,$(filter %.c,$(C_FILES))) | $(FIRST) ## run clang-format, clang-tidy, flake8 and mypy
	$(Q)clang-format --dry-run --Werror $(C_FILES)
	$(Q)flake8 python setup.py tests data
	$(Q)mypy python setup.py

$(BUILD)/lint/%.ok: %.c .clang-tidy $(filter %.h,$(C_FILES)) | $(FIRST)
	$(call step,tidy,$<)
	$(Q)clang-tidy --quiet $< -- $(LANGUAGE) -Itool/library 2>$@.log && touch $@

format: ## apply clang-format
	$(Q)clang-format -i $(C_FILES)

.PHONY: calculix
calculix: $(INVHEAT) ## fit a bracket through CalculiX, and check that route against the block model
	$(Q)mkdir -p $(BUILD)/calculix && INVHEAT=$(INVHEAT) KEPT=$(abspath $(BUILD)/calculix) bash tests/pipeline/run.sh tests/hosts/calculix.sh
	$(Q)cat $(BUILD)/calculix/*.txt

FUZZ_SECONDS ?= 60
FUZZED := $(BUILD)/fuzz

.PHONY: fuzz
fuzz: | $(FIRST) ## fuzz the readers of logs, workbooks and formulas, and the case parser under ASan and UBSan
	$(Q)$(MAKE) CC=clang SANITIZE=1 CFLAGS='-O1 -g -fsanitize=fuzzer-no-link' LDFLAGS=-fsanitize=fuzzer \
	  BUILD=$(FUZZED) $(FUZZED)/bin/tests/fuzz/log $(FUZZED)/bin/tests/fuzz/case
	$(Q)mkdir -p $(FUZZED)/log $(FUZZED)/case && cp data/examples/*.ini papers/*/cases/*.ini $(FUZZED)/case/ -n
	$(Q)csplit -sz -f $(FUZZED)/log/look-alike- --suppress-matched tests/data/logs/look-alikes.txt '/^== /' '{*}'
	$(Q)for input in 'log tests/data/logs' case; do $(FUZZED)/bin/tests/fuzz/$${input%% *} -verbosity=0 \
	  -print_final_stats=1 -max_len=3000 -max_total_time=$(FUZZ_SECONDS) -artifact_prefix=$(FUZZED)/ \
	  $(FUZZED)/$$input || exit 1; done

COVERED := $(BUILD)/coverage

# Counters are updated atomically, or threads would corrupt them.
.PHONY: coverage
coverage: | $(FIRST) ## measure which lines and branches check-code reaches; needs gcc
	$(Q)[ ! -d $(COVERED) ] || find $(COVERED) -name '*.gcda' -delete
	$(Q)CK_TIMEOUT_MULTIPLIER=10 $(MAKE) CC=gcc BUILD=$(COVERED) CFLAGS='-O1 --coverage -fprofile-update=atomic' check-code
	$(Q)mkdir -p $(COVERED)/html && gcovr --root . $(addprefix --filter ,common/ models/ samplers/ tool/ study/) \
	  --txt $(COVERED)/lines.txt --html-details $(COVERED)/html/index.html --print-summary $(COVERED)/obj
	@echo 'The lines that were not reached are in $(COVERED)/lines.txt and $(COVERED)/html/index.html'

.PHONY: mutants
mutants: | $(FIRST) ## take away each safeguard of the default sampler, and see a test fail
	$(Q)bash tests/mutants.sh $(BUILD)/mutants
