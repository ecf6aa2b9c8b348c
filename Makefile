# A thin layer over CMake. Each target first installs what it needs; SETUP=no skips that.
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
FUZZ_SECONDS ?= 600
MAKEFLAGS += --no-print-directory

VENV := .venv/bin
PIP_INSTALL := $(VENV)/pip install --quiet --disable-pip-version-check --no-compile
# Where this is set, every Python that a test starts would compile NumPy and pandas again.
unexport PYTHONDONTWRITEBYTECODE
C_FILES = $(wildcard include/*.h src/*/*.[ch] src/*/*/*.[ch] cli/*.[ch] tests/*.c tests/*/*.[ch])

need = $(if $(filter no,$(SETUP)),,@sh scripts/install-packages.sh $(1))
# $(call compile,FOLDER,OPTIONS)
compile = @cmake -S . -B $(1) --log-level=WARNING -DCMAKE_RULE_MESSAGES=OFF \
              -DCMAKE_TARGET_MESSAGES=OFF $(2) >/dev/null && echo "Building in $(1)" && \
          env -u MAKEFLAGS -u MAKELEVEL cmake --build $(1) --parallel $(JOBS)

.PHONY: all demo install test test-builds test-runs lint lint-when-idle format test-thorough \
        test-slurm test-packages test-portable bench fuzz fuzz-coverage deb wheel wheel-here clean

all:
	$(call need,build)
	$(call compile,build,-DIONTURB_WERROR=OFF)

demo: all
	build/ionturb demo

install: all
	cmake --install build $(if $(PREFIX),--prefix $(PREFIX))

.venv/ready: tests/requirements.txt
	$(call need,python)
	@echo "Installing the Python packages of $< into .venv"
	@$(PYTHON) -m venv .venv
	@$(PIP_INSTALL) --constraint $< pip
	@$(PIP_INSTALL) -r $<
	@touch $@

test:
	$(call need,python)
	@$(MAKE) -j2 .venv/ready test-builds
	@$(MAKE) -j2 SETUP=no lint-when-idle test-runs

# The sanitized build is also the portable one, so that the tests cover both code paths.
test-builds:
	$(call need,build test)
	$(call compile,build,-DIONTURB_TESTS=ON -DIONTURB_WERROR=ON -DIONTURB_REPLAYS=OFF)
	$(call compile,build/sanitized,-DIONTURB_TESTS=ON -DIONTURB_SANITIZE=ON -DIONTURB_PORTABLE=ON \
	    -DIONTURB_WERROR=ON -DCMAKE_C_FLAGS_RELEASE=-O1)

test-runs:
	build/unit_tests
	build/sanitized/unit_tests
	$(VENV)/pytest -q -n $(JOBS) --dist worksteal

# The tests often wait for a server or a pause, which leaves a core to the linters.
lint-when-idle:
	@nice -n 19 $(MAKE) lint

lint: .venv/ready
	@echo "Linting"
	@clang-format --dry-run --Werror $(C_FILES)
	@$(VENV)/ruff check --quiet
	@$(VENV)/ruff format --check --quiet
	@$(VENV)/mypy --no-error-summary
	@printf '%s\n' $(filter %.c,$(C_FILES)) | xargs -P $(JOBS) -n 8 \
	    clang-tidy --quiet -p build --extra-arg=-fno-caret-diagnostics

format: .venv/ready
	clang-format -i $(C_FILES)
	$(VENV)/ruff format

test-thorough: test
	$(VENV)/pytest -q -n $(JOBS) -m thorough

# Slurm listens on the address of the host's name, so it gets a private one.
test-slurm: all .venv/ready
	$(call need,slurm)
	unshare --uts sh -c 'hostname localhost && $(VENV)/pytest -q -m slurm'

test-packages: deb wheel
	$(VENV)/pytest -q -m packages

test-portable: all .venv/ready
	$(call need,portable)
	$(PIP_INSTALL) -r tests/requirements-portable.txt
	sh scripts/debian-root.sh arm64 build/systems/arm64
	$(VENV)/pytest -q -m portable

bench: all .venv/ready
	$(call need,bench)
	$(VENV)/python bench/run.py $(PARTS)

fuzz: .venv/ready
	$(call need,build fuzz)
	$(call compile,build/fuzz,-DCMAKE_C_COMPILER=clang -DIONTURB_FUZZ=ON -DIONTURB_SANITIZE=ON \
	    -DCMAKE_C_FLAGS_RELEASE=-O1)
	PYTHONPATH=tests $(VENV)/python tests/fuzz/seeds.py build/fuzz/corpus
	sh scripts/fuzz.sh $(FUZZ_SECONDS) $(TARGETS)

fuzz-coverage:
	$(call need,build fuzz test)
	$(call compile,build/fuzz-coverage,-DCMAKE_C_COMPILER=clang -DIONTURB_TESTS=ON \
	    -DCMAKE_C_FLAGS_RELEASE='-fprofile-instr-generate -fcoverage-mapping')
	@sh scripts/fuzz-coverage.sh

deb: all
	$(call need,package)
	cpack --config build/CPackConfig.cmake -B dist

# For glibc 2.28 and later. It is built inside an older Debian, which needs root.
wheel: .venv/ready
	$(call need,wheel)
	sh scripts/debian-root.sh old build/systems/old
	sh scripts/build-wheel.sh build/systems/old dist

# For a glibc as new as this machine's.
wheel-here: .venv/ready
	$(call need,build)
	rm -rf build/wheel dist/ionturb-*.whl
	$(VENV)/pip wheel --quiet --no-deps --wheel-dir build/wheel .
	PATH="$(abspath $(VENV)):$$PATH" python scripts/repair_wheel.py --wheel-dir dist build/wheel/*.whl

clean:
	rm -rf build dist .venv
