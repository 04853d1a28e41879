# `make demo` and `make test` set up everything that they need.

PYTHON ?= python3
BIN := .venv/bin
DATA ?= $(or $(LUMISPELL_DATA),../shared/data)
DEMO ?=

.PHONY: demo test quick lint settings bench models image release test-system clean system-packages

demo: .venv/.installed
	$(BIN)/lumispell demo $(DEMO)

test: lint
	$(MAKE) -C firmware
	$(BIN)/pytest -n 4 --dist worksteal

quick: lint
	$(BIN)/pytest -n 2 --dist worksteal -q -m "not slow"

lint: .venv/.test-installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

BENCH ?= $(patsubst tests/benchmarks/bench_%.py,%,$(wildcard tests/benchmarks/bench_*.py))
# The peers of the decoders bring PyTorch, so they are installed for their benchmarks alone.
bench: .venv/.test-installed $(if $(filter decoding codes,$(BENCH)),.venv/.bench-installed)
	set -e; for topic in $(BENCH); do \
	  OPENBLAS_NUM_THREADS=1 $(BIN)/python -m tests.benchmarks.bench_$$topic; done

settings: .venv/.installed
	$(BIN)/python -m tests.support.settings_docs

models: .venv/.installed
	$(BIN)/lumispell model rebuild $(DATA)/text

# BASE is a Raspberry Pi OS Lite image, and KEY the SSH key that signs releases: see docs/image.md.
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)
image release:
	$(SUDO) service/image/build $@ $(if $(BASE),--base "$(BASE)") $(if $(KEY),--key "$(KEY)")

test-system: .venv/.test-installed
	@sh .ci/install-packages qemu-system-x86 qemu-system-arm
	$(SUDO) $(BIN)/python -B -m tests.system.round $(PARTS)
	$(if $(PARTS),,$(SUDO) $(BIN)/python -B -m tests.system.round --arch arm64)

clean:
	rm -rf .venv build dist firmware/build

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Lumispell needs Python 3.11 or later; run make with PYTHON=python3.11")'
	@$(PYTHON) -c 'import ensurepip' 2>/dev/null || sh .ci/install-packages python3-venv
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[plots]'
	touch $@

.venv/.test-installed: pyproject.toml | $(BIN)/pip system-packages
	$(BIN)/pip install --quiet --editable '.[test]'
	touch $@ .venv/.installed

.venv/.bench-installed: .venv/.test-installed
	$(BIN)/pip install --quiet --editable '.[bench]'
	touch $@

system-packages:
	@sh .ci/install-packages $$(grep -v '^#' .ci/packages)
