PYTHON ?= python3
BIN := .venv/bin
UV := $(BIN)/uv
INSTALL := $(UV) pip install --quiet --python $(BIN)/python
LOCK := $(UV) pip compile --quiet --universal --generate-hashes --python-version 3.11 \
	--no-header --no-annotate

# Without its bytecode, each process that a test starts would compile numpy and scipy afresh.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo view test check stubs release bench image pods lock

demo: .venv/runtime.installed
	$(BIN)/bedset demo --out build/demo

view: .venv/runtime.installed
	test -f build/demo/data/study.toml || $(BIN)/bedset demo --out build/demo
	BEDSET_STORE=build/demo/store $(BIN)/bedset view build/demo/data/study.toml

# Two workers fill two cores, and BLAS's and OpenMP's own threads would only wait for each other.
test: .venv/dev.installed
	OMP_NUM_THREADS=1 $(BIN)/pytest -q -n 2 --dist loadfile --no-loadscope-reorder

check: .venv/dev.installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/python -m scripts.contracts --check

stubs: .venv/dev.installed
	$(BIN)/python -m scripts.contracts

release: .venv/dev.installed
	$(BIN)/python -m scripts.contracts --release

bench: .venv/bench.installed
	$(BIN)/python -m benchmarks $(ONLY)

image: $(UV)
	deploy/check-image

pods: .venv/dev.installed
	deploy/check-pods

lock: $(UV)
	echo uv | $(LOCK) - -o requirements/installer.txt
	$(LOCK) pyproject.toml --extra azure --extra dask --group build --group dev -o requirements/dev.txt
	$(LOCK) pyproject.toml --extra azure --extra dask --group build -c requirements/dev.txt \
		-o requirements/runtime.txt
	$(LOCK) --group bench -c requirements/dev.txt -o requirements/bench.txt

$(UV):
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --require-hashes -r requirements/installer.txt

.venv/%.installed: requirements/%.txt pyproject.toml | $(UV)
	$(INSTALL) --require-hashes -r $<
	$(INSTALL) --no-deps --no-build-isolation --editable .
	touch $@

.venv/bench.installed: .venv/dev.installed
