# Options for the desktop, as in: make run ARGS='--scale 2'
ARGS ?=

.PHONY: run build test lint screenshots

run: build
	cargo run --locked --release -- $(ARGS)

build:
	@.ci/packages run
	cargo build --locked --release

test:
	@.ci/packages test
	cargo test --locked --workspace

lint:
	@.ci/packages run
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- -D warnings

screenshots:
	@.ci/packages run
	cargo test --locked --workspace --test system -- --ignored pictures
