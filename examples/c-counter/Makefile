PROTOCOLS ?= ../../protocols
OUT ?= build
BINDINGS = $(OUT)/quire-windows-v1 $(OUT)/quire-documents-v1

$(OUT)/counter: counter.c $(BINDINGS:=.c) $(BINDINGS:=.h)
	$(CC) -Wall -Werror -I$(OUT) -o $@ $(filter %.c,$^) $$(pkg-config --cflags --libs wayland-client)

$(OUT)/%.h: $(PROTOCOLS)/%.xml | $(OUT)
	wayland-scanner --strict client-header $< $@

$(OUT)/%.c: $(PROTOCOLS)/%.xml | $(OUT)
	wayland-scanner --strict private-code $< $@

$(OUT):
	mkdir -p $@
