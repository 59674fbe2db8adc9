# What each goal needs installed. Any other goal needs only the build group.
needs_all := build plot report
needs_report.pdf := $(needs_all)
needs_check := $(needs_all) test mpi
needs_check-code := build plot test
needs_check-make := $(needs_check)
needs_check-python := build python
needs_calculix := build plot calculix
needs_coverage := $(needs_check-code) coverage
needs_lint := build test lint
needs_mutants := build test
needs_fuzz := build fuzz
needs_bench := $(needs_all)
needs_uninstall :=
needs_dist :=
needs_clean :=
needs_help :=
$(foreach paper,$(PAPERS),$(eval needs_$(paper) := build plot))

GOALS := $(filter-out setup,$(or $(MAKECMDGOALS),all))
GROUPS := $(sort $(foreach goal,$(or $(GOALS),check),\
  $(if $(filter undefined,$(origin needs_$(goal))),build,$(needs_$(goal)))))
GROUPS += $(if $(and $(MPI),$(GROUPS)),mpi)
PACKAGES := CC='$(CC)' CPPFLAGS='$(CPPFLAGS)' sh mk/packages.sh

.PHONY: setup
setup: ## install the Debian packages that the goals after it need
	@$(PACKAGES) install $(GROUPS)

# Every rule that starts from sources alone has $(FIRST) as an order-only prerequisite.
FIRST := $(filter setup,$(MAKECMDGOALS))
ifeq ($(filter setup,$(MAKECMDGOALS)),)
MISSING := $(shell $(PACKAGES) missing $(GROUPS))
$(if $(MISSING),$(error Missing: $(MISSING). Run `make setup $(GOALS)` to install))
endif
