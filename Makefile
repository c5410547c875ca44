# Each target sets up what it needs, in .venv and build/. docs/developer/contributing.md lists them.

VENV ?= .venv
PYTHON ?= $(shell for python in python3 python python3.14 python3.13 python3.12 python3.11; do \
	$$python -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$python && break; done)

# The processes that run the tests. With 0 they run in pytest's own, which suits a debugger.
WORKERS ?= 2

BIN := $(abspath $(VENV))/bin
export PATH := $(BIN):$(PATH)
# Bytecode is written as modules are used, which is far quicker than for all of them at install.
unexport PYTHONDONTWRITEBYTECODE
PIP := "$(BIN)/python" -m pip install --no-compile --quiet --disable-pip-version-check
# The build tools live in the environment, so that a rebuild compiles only what changed.
BUILD := $(PIP) --no-build-isolation --no-deps
# Folders are listed too, so that a deleted file counts as a change.
SOURCES := CMakeLists.txt $(shell find csrc src -name __pycache__ -prune -o -print)
CXX_FILES := $(filter %.cpp %.hpp,$(SOURCES))
NODE_TOOLS := node_modules/.package-lock.json

# $(call listed,KEYS) prints a list of requirements from pyproject.toml, one a line.
listed = "$(BIN)/python" -c 'import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))$(1), sep="\n")'

.PHONY: demo app install tools test test-odoo docs lint lint-python lint-cpp lint-page
.PHONY: tidy format hooks sanitize gate clean

demo: install
	"$(BIN)/pmsp-fast" template example --out build/plant-500.csv >/dev/null
	"$(BIN)/pmsp-fast" run build/plant-500.csv --start 2027-01-04 --schedule fixed --working-days Mon-Fri --out plan

app: install
	"$(BIN)/pmsp-fast" serve $(ARGS)

install: $(VENV)/installed

# One at a time, since they share the environment.
tools: $(VENV)/dependencies $(NODE_TOOLS)
	@for extra in test lint bench docs; do $(MAKE) --no-print-directory $(VENV)/extra-$$extra || exit; done

test: install $(VENV)/extra-test
	"$(BIN)/python" -m pytest --numprocesses $(WORKERS) --dist loadgroup $(ARGS)

# Needs root on Debian. It installs Odoo and PostgreSQL, and runs them on loopback.
test-odoo: install $(VENV)/extra-test
	tests/connectors/real_odoo/run.sh "$(BIN)/python" -m pytest tests/connectors $(ARGS)

docs: $(VENV)/extra-docs
	NO_MKDOCS_2_WARNING=1 "$(BIN)/mkdocs" build --strict
	@echo "The manual is in build/site/index.html"

lint: lint-python lint-cpp lint-page

lint-python: $(VENV)/extra-lint
	"$(BIN)/ruff" check
	"$(BIN)/ruff" format --check
	"$(BIN)/mypy"
	PYTHONPATH=src "$(BIN)/lint-imports" --no-cache

lint-cpp: $(VENV)/extra-lint
	@"$(BIN)/clang-format" --dry-run --Werror $(CXX_FILES)

# The page's types are made from the server's routes.
lint-page: install $(NODE_TOOLS)
	npm run --silent lint

format: $(VENV)/extra-lint $(NODE_TOOLS)
	"$(BIN)/ruff" check --fix-only
	"$(BIN)/ruff" format
	@"$(BIN)/clang-format" -i $(CXX_FILES)
	npm run --silent format

hooks: $(VENV)/extra-hooks
	"$(BIN)/pre-commit" install

# All files as one, so that the headers are checked once.
tidy: $(VENV)/extra-lint
	@mkdir -p build && : >build/tidy.cpp
	@"$(BIN)/clang-tidy" --quiet --config-file=.clang-tidy build/tidy.cpp -- \
		$(addprefix -include ,$(filter %.cpp,$(CXX_FILES))) \
		-std=c++20 -Wall -Wextra -fopenmp-simd -Icsrc -DPMSP_KERNELS=plain_kernels \
		$$("$(BIN)/python" -m pybind11 --includes | sed 's/-I/-isystem /g')

# Linux and GCC. Python itself is not instrumented, so the runtimes are preloaded and leaks are not counted.
sanitize: $(VENV)/extra-test
	SKBUILD_BUILD_DIR=build/sanitize SKBUILD_INSTALL_STRIP=false SKBUILD_CMAKE_BUILD_TYPE=None \
		SKBUILD_CMAKE_DEFINE=PMSP_SANITIZE=ON $(BUILD) --upgrade --target build/sanitized .
	PYTHONPATH="$(CURDIR)/build/sanitized" ASAN_OPTIONS=detect_leaks=0 \
		LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
		"$(BIN)/python" -m pytest --capture=sys -m sanitize $(ARGS)

gate: install $(VENV)/extra-bench
	"$(BIN)/python" -m bench.gate
	"$(BIN)/python" -m bench.gate --self-test

clean:
	rm -rf build node_modules $(VENV)

$(NODE_TOOLS): package.json package-lock.json
	@command -v npm >/dev/null || { echo "The page's checks need Node.js and npm: apt install nodejs npm"; false; }
	@echo "Installing the page's tools into node_modules"
	@npm ci --no-audit --no-fund --loglevel error >/dev/null

$(VENV)/pyvenv.cfg:
	$(or $(PYTHON),$(error pmsp-fast needs Python 3.11 or later; name one with PYTHON=...)) -m venv $(VENV)

$(VENV)/dependencies: pyproject.toml | $(VENV)/pyvenv.cfg
	@echo "Installing the dependencies into $(VENV)"
	@$(call listed,["build-system"]["requires"]) >$@.txt
	@$(call listed,["project"]["dependencies"]) >>$@.txt
	@$(PIP) -r $@.txt cmake ninja
	@touch $@

$(VENV)/extra-%: $(VENV)/dependencies
	@echo "Installing the $* tools into $(VENV)"
	@$(call listed,["project"]["optional-dependencies"]["$*"]) >$@.txt
	@$(PIP) -r $@.txt
	@touch $@

$(VENV)/installed: $(VENV)/dependencies $(SOURCES)
	@echo "Compiling the engine (the first time takes a minute or two)"
	@SKBUILD_BUILD_DIR='build/{wheel_tag}' $(BUILD) .
	@touch $@
