# Short names for what CMake's presets do. Each target first installs what is missing.
VENV := .deps/venv
JOBS ?= $(shell nproc)
SECONDS ?= 600

.PHONY: build all wheel deb demo test lint format reference benchmark fuzz configure clean

build: configure
	cmake --build --preset release --parallel $(JOBS) --target firmgrid_command

demo: build
	build/firmgrid plan examples/feeder.toml --out build/demo

all: configure
	cmake --build --preset release --parallel $(JOBS)

wheel: configure $(VENV)/ready
	rm -rf build-wheel/dist
	$(VENV)/bin/pip wheel --quiet --no-deps --no-build-isolation --wheel-dir build-wheel/dist .

deb: all
	scripts/install-packages dpkg-dev file
	cd build && cpack

# The Python packages install while the code compiles.
test:
	scripts/install-packages ccache chromium dpkg-dev file git libopenmpi-dev openmpi-bin
	$(MAKE) --jobs 2 all $(VENV)/ready
	$(MAKE) wheel
	ctest --preset release --parallel $(JOBS)
	$(VENV)/bin/pytest --numprocesses $(JOBS) --dist worksteal

CXX_FILES = $(shell find include src tests -name '*.[ch]pp')

lint: wheel
	scripts/install-packages clang-format clang-tidy
	@clang-format --dry-run --Werror $(CXX_FILES)
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/ruff check
	$(VENV)/bin/mypy
	run-clang-tidy -p build -quiet -j $(JOBS) >build/tidy.log 2>&1 || { cat build/tidy.log; exit 1; }
	clang-tidy -p build-wheel --quiet build-wheel/CMakeFiles/_core.dir/Unity/*.cxx

format: $(VENV)/ready
	@clang-format -i $(CXX_FILES)
	$(VENV)/bin/ruff format
	$(VENV)/bin/ruff check --fix

reference: build
	build/firmgrid schema --markdown >docs/case-reference.md

benchmark: build wheel .deps/peers/ready .deps/peers-ac/ready
	scripts/install-packages linux-perf openmpi-bin time
	.deps/peers/bin/pip install --quiet --no-deps --force-reinstall build-wheel/dist/*.whl
	python3 benchmarks/run.py $(TABLES)

.deps/%/ready: benchmarks/peers/%.txt
	python3 -m venv $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check --requirement $<
	touch $@

fuzz: configure $(VENV)/ready
	scripts/install-packages clang libclang-rt-dev
	cmake --preset fuzz
	cmake --build build-fuzz --parallel $(JOBS) --target fuzz_readers
	$(VENV)/bin/python tests/fuzz/seeds.py build-fuzz/inputs
	cd build-fuzz && tests/fuzz_readers inputs -max_len=20000 -print_funcs=0 -timeout=20 -max_total_time=$(SECONDS)

configure:
	scripts/install-packages
	cmake --preset release

$(VENV)/ready: requirements-dev.txt | configure
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check --requirement $<
	touch $@

clean:
	rm -rf build build-fuzz build-sanitize build-thread build-wheel
