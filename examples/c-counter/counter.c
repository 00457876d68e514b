// A document that counts taps, made from Quire's XML and libwayland-client alone.

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "quire-documents-v1.h"
#include "quire-windows-v1.h"

static struct wl_display *display;
static struct quire_windows_v1 *windows;
static struct quire_document_v1 *document;
static struct quire_window_v1 *page;
static int count;

static void fail(const char *what) {
    char reason[200];
    snprintf(reason, sizeof reason, "%s: %s", what, strerror(errno));
    quire_document_v1_fail(document, reason);
    wl_display_roundtrip(display);
    exit(1);
}

static void load(const struct wl_array *directory) {
    if (chdir(strndup(directory->data, directory->size)) != 0)
        fail("cannot open the document");
    // Released when the process ends.
    if (lockf(open("lock", O_RDWR | O_CREAT, 0666), F_TLOCK, 0) != 0)
        fail("cannot lock the document");
    FILE *file = fopen("count", "r");
    if (file ? fscanf(file, "%d", &count) != 1 || fclose(file) != 0 : errno != ENOENT)
        fail("cannot read the count");
}

// Before the frame that shows the change, and whole or not at all.
static void store(void) {
    int file = open(".count", O_WRONLY | O_CREAT | O_TRUNC, 0666);
    if (dprintf(file, "%d\n", count) < 0 || fsync(file) || close(file) || rename(".count", "count"))
        fail("cannot store the count");
}

static void show(void) {
    char text[16];
    snprintf(text, sizeof text, "%d", count);
    quire_window_v1_set_text(page, text);
    quire_windows_v1_commit(windows);
}

// One dispatcher for all objects, which spares a listener for each event that is ignored.
static int hear(const void *data, void *object, uint32_t opcode, const struct wl_message *event,
                union wl_argument *args);

static void *listening(void *object) {
    wl_proxy_add_dispatcher(object, hear, NULL, NULL);
    return object;
}

static void open_page(const char *token) {
    page = listening(quire_windows_v1_create_window(windows));
    quire_window_v1_set_name(page, "number", "");
    quire_window_v1_set_font(page, "", wl_fixed_from_int(96), 400, 0);
    quire_window_v1_set_text_flow(page, QUIRE_WINDOW_V1_FLOW_LINE, QUIRE_WINDOW_V1_ALIGN_CENTRE);
    quire_window_v1_set_input(page, QUIRE_WINDOW_V1_INPUT_TAP);
    quire_window_v1_embed(page, token);
    show();
}

static void bind_global(struct wl_registry *registry, uint32_t name, const char *interface) {
    if (strcmp(interface, quire_windows_v1_interface.name) == 0)
        windows = listening(wl_registry_bind(registry, name, &quire_windows_v1_interface, 1));
    else if (strcmp(interface, quire_document_v1_interface.name) == 0)
        document = listening(wl_registry_bind(registry, name, &quire_document_v1_interface, 1));
}

static int hear(const void *data, void *object, uint32_t opcode, const struct wl_message *event,
                union wl_argument *args) {
    if (strcmp(event->name, "global") == 0) {
        bind_global(object, args[0].u, args[1].s);
    } else if (strcmp(event->name, "ping") == 0) {
        quire_windows_v1_pong(windows, args[0].u);
    } else if (strcmp(event->name, "activate") == 0) {
        load(args[2].a);
    } else if (strcmp(event->name, "open") == 0) {
        open_page(args[0].s);
    } else if (strcmp(event->name, "close") == 0 && page) {
        quire_window_v1_destroy(page);
        page = NULL;
        quire_windows_v1_commit(windows);
    } else if (strcmp(event->name, "terminate") == 0) {
        exit(0);
    } else if (strcmp(event->name, "pointer") == 0 && args[0].u == QUIRE_WINDOW_V1_PHASE_TAP) {
        count++;
        store();
        show();
    }
    return 0;
}

int main(void) {
    if ((display = wl_display_connect(NULL))) {
        listening(wl_display_get_registry(display));
        wl_display_roundtrip(display);
    }
    if (!document) {
        fputs("a document must be started by turning to its page\n", stderr);
        return 1;
    }
    while (wl_display_dispatch(display) != -1) {
    }
    return 0;
}
