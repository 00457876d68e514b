# For the desktop, the benchmarks or the fuzzer, as in: make run ARGS='--scale 2'
ARGS ?=

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
UNITDIR ?= $(PREFIX)/lib/systemd/user
PAMDIR ?= /etc/pam.d
# Where `make install` finds the executables.
BUILT ?= $(or $(CARGO_TARGET_DIR),target)/release

.PHONY: run build test test-vm test-wlcs test-deb soak fuzz lint bench bench-parts screenshots deb install uninstall

run: build
	cargo run --locked --release -- $(ARGS)

build:
	@.ci/packages run
	cargo build --locked --release

test:
	@.ci/packages test
	cargo test --locked --workspace

test-vm:
	tests/vm/run

test-wlcs:
	tests/wlcs/run

test-deb: deb
	@.ci/packages deb debootstrap
	tests/deb/run $(BUILT)/../deb/quire_*.deb

fuzz:
	@.ci/packages run
	tests/fuzz/run $(ARGS)

soak:
	@.ci/packages run
	cargo test --locked --workspace --test system -- --ignored --nocapture safety::soak

LINTERS = $(abspath $(or $(CARGO_TARGET_DIR),target))/linters

lint:
	@.ci/packages lint
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- -D warnings
	cd tests/wlcs && cargo fmt --check && cargo clippy --locked --target-dir '$(LINTERS)/wlcs' -- -D warnings
	RUSTDOCFLAGS='-D warnings' cargo doc --locked --workspace --no-deps --lib
	python3 -m venv '$(LINTERS)'
	'$(LINTERS)/bin/pip' install --quiet mypy==2.5.0 numpy ruff==0.17.8
	cd framework/handwriting/training && PATH='$(LINTERS)/bin':$$PATH && ruff format --check && ruff check && mypy .

bench: build
	@.ci/packages bench
	cargo bench --locked --package quire-bench -- $(ARGS)

bench-parts:
	@.ci/packages run
	cargo bench --locked --workspace --bench layout --bench gesture_speed --bench handwriting_speed
	cargo test --locked --release --workspace --lib --test system -- --ignored --nocapture benchmarks

screenshots:
	@.ci/packages run
	cargo test --locked --workspace --test system -- --ignored pictures

deb: build
	@.ci/packages deb
	assets/deb/build $(BUILT)

EXECUTABLES = quire quire-shell quire-lock
# Each is a file in assets/session, its mode, and where it goes.
SESSION_FILES = \
	quire-session:755:$(BINDIR)/quire-session \
	quire.desktop:644:$(DATADIR)/wayland-sessions/quire.desktop \
	quire-portals.conf:644:$(DATADIR)/xdg-desktop-portal/quire-portals.conf \
	quire.service:644:$(UNITDIR)/quire.service \
	quire-shutdown.target:644:$(UNITDIR)/quire-shutdown.target \
	quire.pam:644:$(PAMDIR)/quire
# Each is a shell, and where its completions go.
COMPLETIONS = \
	bash:$(DATADIR)/bash-completion/completions/quire \
	fish:$(DATADIR)/fish/vendor_completions.d/quire.fish \
	zsh:$(DATADIR)/zsh/site-functions/_quire
MANUAL = $(DESTDIR)$(DATADIR)/man/man1
field = $(word $(2),$(subst :, ,$(1)))

# It builds nothing, so that it can run as root.
install:
	@test -x '$(BUILT)/quire' || { echo "$(BUILT)/quire is missing: run 'make build' first" >&2; exit 1; }
	install -D -t '$(DESTDIR)$(BINDIR)' $(addprefix $(BUILT)/,$(EXECUTABLES))
	$(foreach file,$(SESSION_FILES),sed 's|@BINDIR@|$(BINDIR)|' assets/session/$(call field,$(file),1) \
		| install -D -m $(call field,$(file),2) /dev/stdin '$(DESTDIR)$(call field,$(file),3)' &&) true
	$(foreach file,$(COMPLETIONS),'$(BUILT)/quire' completions $(call field,$(file),1) \
		| install -D -m 644 /dev/stdin '$(DESTDIR)$(call field,$(file),2)' &&) true
	install -d '$(MANUAL)' && umask 022 && '$(BUILT)/quire' manual '$(MANUAL)'

uninstall:
	rm -f $(foreach name,$(EXECUTABLES),'$(DESTDIR)$(BINDIR)/$(name)')
	rm -f $(foreach file,$(SESSION_FILES),'$(DESTDIR)$(call field,$(file),3)')
	rm -f $(foreach file,$(COMPLETIONS),'$(DESTDIR)$(call field,$(file),2)')
	rm -f '$(MANUAL)/quire.1' '$(MANUAL)'/quire-*.1
