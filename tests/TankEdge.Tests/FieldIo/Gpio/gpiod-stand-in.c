/* A stand-in for libgpiod 1 and 2 with 32 lines. The functions named test_* are the test's side of the pins. */
#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

static atomic_int level[32], low_drives[32], is_busy[32], is_held[32], has_pull_up[32], edges[32];

void test_set_busy(int pin, int busy) { is_busy[pin] = busy; }
void test_pulse(int pin) { edges[pin] += 2; }
int test_level(int pin) { return level[pin]; }
int test_low_drives(int pin) { return low_drives[pin]; }
int test_is_held(int pin) { return is_held[pin]; }

static int take(int pin) {
    if (is_busy[pin] || is_held[pin]) { errno = EBUSY; return -1; }
    is_held[pin] = 1;
    return 0;
}
static int drive(int pin, int value) { level[pin] = value; low_drives[pin] += !value; return 0; }
static int sense(int pin) { return level[pin] || has_pull_up[pin]; }
static int wait_for_edge(int pin) {
    if (!edges[pin]) nanosleep(&(struct timespec){0, 2000000}, 0);
    return edges[pin] > 0;
}
/* A pulse falls (2) and then rises (1). */
static int next_edge(int pin) { return --edges[pin] % 2 ? 2 : 1; }

void gpiod_chip_close(void *chip) {}

/* Version 1. A line is its number plus one. */
struct event { struct timespec at; int type; };
struct config { const char *consumer; int type, flags; };
void *gpiod_chip_open_by_number(unsigned number) { return level; }
long gpiod_chip_get_line(void *chip, unsigned pin) { return pin + 1; }
int gpiod_line_request(long line, struct config *config, int value) { return config->type == 1 ? take(line - 1) : -1; }
int gpiod_line_request_output(long line, char *name, int value) { return take(line - 1) ? -1 : drive(line - 1, value); }
int gpiod_line_request_both_edges_events_flags(long line, char *name, int flags) {
    has_pull_up[line - 1] = flags == 32;
    return take(line - 1);
}
void gpiod_line_release(long line) { is_held[line - 1] = 0; }
int gpiod_line_get_value(long line) { return sense(line - 1); }
int gpiod_line_set_value(long line, int value) { return drive(line - 1, value); }
int gpiod_line_event_wait(long line, struct timespec *timeout) { return wait_for_edge(line - 1); }
int gpiod_line_event_read(long line, struct event *found) { found->type = next_edge(line - 1); return 0; }

/* Version 2. A request is its line's number plus one. */
typedef struct { int direction, bias, edge, value, pin; } settings;
void *gpiod_chip_open(char *path) { return level; }
void *gpiod_line_settings_new(void) { return calloc(1, sizeof(settings)); }
void *gpiod_line_config_new(void) { return calloc(1, sizeof(settings)); }
void *gpiod_request_config_new(void) { return malloc(1); }
void *gpiod_edge_event_buffer_new(size_t capacity) { return malloc(sizeof(int)); }
void gpiod_line_settings_free(void *p) { free(p); }
void gpiod_line_config_free(void *p) { free(p); }
void gpiod_request_config_free(void *p) { free(p); }
void gpiod_edge_event_buffer_free(void *p) { free(p); }
void gpiod_request_config_set_consumer(void *config, char *name) {}
int gpiod_line_settings_set_direction(settings *s, int direction) { s->direction = direction; return 0; }
int gpiod_line_settings_set_bias(settings *s, int bias) { s->bias = bias; return 0; }
int gpiod_line_settings_set_edge_detection(settings *s, int edge) { s->edge = edge; return 0; }
int gpiod_line_settings_set_output_value(settings *s, int value) { s->value = value; return 0; }
int gpiod_line_config_add_line_settings(settings *config, unsigned *pins, size_t count, settings *s) {
    *config = *s;
    config->pin = *pins;
    return 0;
}
long gpiod_chip_request_lines(void *chip, void *request, settings *config) {
    if (take(config->pin)) return 0;
    if (config->direction == 3) drive(config->pin, config->value);
    has_pull_up[config->pin] = config->bias == 4;
    return config->pin + 1;
}
void gpiod_line_request_release(long request) { is_held[request - 1] = 0; }
int gpiod_line_request_get_value(long request, unsigned pin) { return sense(pin); }
int gpiod_line_request_set_value(long request, unsigned pin, int value) { return drive(pin, value); }
int gpiod_line_request_wait_edge_events(long request, long long timeout) { return wait_for_edge(request - 1); }
int gpiod_line_request_read_edge_events(long request, int *buffer, size_t count) {
    *buffer = next_edge(request - 1);
    return 1;
}
void *gpiod_edge_event_buffer_get_event(int *buffer, unsigned long index) { return buffer; }
int gpiod_edge_event_get_event_type(int *found) { return *found; }
