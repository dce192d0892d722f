/* Serves the process image over Modbus TCP. It knows nothing about the program.

       %IXn.m   coil 8n + m             %IWn   holding register n      (clients write these)
       %QXn.m   discrete input 8n + m   %QWn   input register n

   Besides the runtime's options it takes --listen ADDRESS and --port NUMBER. Modbus has no
   authentication: whoever can connect can work the machine. So by default only this computer can. */
#include <errno.h>
#include <modbus/modbus.h>
#include <netdb.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "ferrule_rt.h"
#include "mailbox.h"

enum { MOST_CLIENTS = 16, WRONG_USAGE = 2 };

static mailbox to_scan, from_scan;
/* In bytes, rounded up to whole registers. */
static size_t input_size, output_size;

/* ---- The scan's side ---- */

static void read_inputs(void *context, uint8_t *inputs, size_t size) {
    (void)context;
    uint8_t fresh[LARGEST_IMAGE];
    /* If a client is writing just now, the next scan sees it. */
    if (size && collect(&to_scan, fresh, size)) memcpy(inputs, fresh, size);
}

static void write_outputs(void *context, const uint8_t *outputs, size_t size) {
    (void)context;
    post(&from_scan, outputs, size);
}

/* ---- The server's side ---- */

static modbus_t *server;
static modbus_mapping_t *tables;
static uint8_t inputs[LARGEST_IMAGE];
/* The listening socket, then the clients, the one that was heard from longest ago first. */
static struct pollfd sockets[1 + MOST_CLIENTS];
static size_t socket_count = 1;

static void spread(const uint8_t *image, size_t size, uint8_t *bits, uint16_t *registers) {
    for (size_t bit = 0; bit < 8 * size; bit++) bits[bit] = image[bit / 8] >> bit % 8 & 1;
    for (size_t word = 0; word < size / 2; word++)
        registers[word] = (uint16_t)(image[2 * word] | image[2 * word + 1] << 8);
}

/* Coils and holding registers are two views of %I. A request changes at most one. */
static void gather_inputs(void) {
    for (size_t at = 0; at < input_size; at++) {
        uint8_t by_register = (uint8_t)(tables->tab_registers[at / 2] >> 8 * (at % 2)), by_coils = 0;
        for (size_t bit = 0; bit < 8; bit++)
            by_coils |= (uint8_t)((tables->tab_bits[8 * at + bit] != 0) << bit);
        inputs[at] = by_coils != inputs[at] ? by_coils : by_register;
    }
    post(&to_scan, inputs, input_size);
}

/* Returns false if the client has gone, or makes no sense. */
static bool answer(int client) {
    uint8_t request[MODBUS_TCP_MAX_ADU_LENGTH], outputs[LARGEST_IMAGE];
    modbus_set_socket(server, client);
    int length = modbus_receive(server, request);
    if (length <= 0) return length == 0;
    while (!collect(&from_scan, outputs, output_size)) usleep(100);
    spread(outputs, output_size, tables->tab_input_bits, tables->tab_input_registers);
    spread(inputs, input_size, tables->tab_bits, tables->tab_registers);
    int sent = modbus_reply(server, request, length, tables);
    gather_inputs();
    return sent >= 0;
}

static int take_out(size_t index) {
    int client = sockets[index].fd;
    memmove(&sockets[index], &sockets[index + 1], (--socket_count - index) * sizeof *sockets);
    return client;
}

static void append(int client) { sockets[socket_count++] = (struct pollfd){.fd = client, .events = POLLIN}; }

static void admit(void) {
    int client = accept(sockets[0].fd, NULL, NULL);
    if (client < 0) return;
    /* Connections that died with a cable must not lock new ones out. */
    if (socket_count > MOST_CLIENTS) close(take_out(1));
    struct timeval patience = {.tv_sec = 1};
    setsockopt(client, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    append(client);
}

static void *serve(void *unused) {
    for (;;) {
        if (poll(sockets, socket_count, -1) < 0) {
            if (errno != EINTR) ferrule_raise_fault("the Modbus server cannot wait for its clients");
            continue;
        }
        for (size_t index = socket_count - 1; index > 0; index--) {
            if (!sockets[index].revents) continue;
            int client = take_out(index);
            if (answer(client)) append(client);
            else close(client);
        }
        if (sockets[0].revents) admit();
    }
    return unused;
}

/* ---- Starting ---- */

/* Removes `name value` or `name=value` from the arguments. A missing value is empty. */
static const char *take_option(int *argc, char **argv, const char *name, const char *value) {
    size_t length = strlen(name);
    int kept = 1;
    for (int index = 1; index < *argc; index++) {
        const char *rest = strncmp(argv[index], name, length) == 0 ? argv[index] + length : "other";
        if (*rest == '=') value = rest + 1;
        else if (*rest) argv[kept++] = argv[index];
        else value = index + 1 < *argc ? argv[++index] : "";
    }
    argv[ *argc = kept] = NULL;
    return value;
}

static bool is_port(const char *text) {
    size_t digits = strspn(text, "0123456789");
    return digits >= 1 && digits <= 5 && !text[digits] && atoi(text) <= 65535;
}

/* Port 0 stands for any that is free, so this asks the socket. */
static void announce(int listener) {
    struct sockaddr_storage address;
    socklen_t size = sizeof address;
    char host[100], port[10];
    if (getsockname(listener, (struct sockaddr *)&address, &size) == 0 &&
        getnameinfo((struct sockaddr *)&address, size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV) == 0)
        fprintf(stderr, "serving Modbus TCP on %s port %s\n", host, port);
}

static bool start_server(const char *address, const char *port) {
    int words_in = (int)input_size / 2, words_out = (int)output_size / 2;
    tables = modbus_mapping_new(16 * words_in, 16 * words_out, words_in, words_out);
    server = modbus_new_tcp_pi(address, port);
    int listener = tables && server ? modbus_tcp_pi_listen(server, MOST_CLIENTS) : -1;
    if (listener < 0) return false;
    /* libmodbus sleeps this long after a wrong request, and no other client is served meanwhile. */
    modbus_set_response_timeout(server, 0, 1000);
    sockets[0] = (struct pollfd){.fd = listener, .events = POLLIN};
    announce(listener);

    /* --realtime locks all memory, and the default stack has 8 MiB. */
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 256 * 1024);
    pthread_t thread;
    errno = pthread_create(&thread, &attributes, serve, NULL);
    return errno == 0;
}

int main(int argc, char **argv) {
    const char *address = take_option(&argc, argv, "--listen", "127.0.0.1");
    const char *port = take_option(&argc, argv, "--port", "1502");
    if (!*address || !is_port(port)) {
        fputs("error: --listen needs an address, and --port a number from 0 to 65535\n", stderr);
        return WRONG_USAGE;
    }
    size_t exact_input_size;
    const uint8_t *initial = ferrule_inputs(&exact_input_size);
    ferrule_outputs(&output_size);
    input_size = exact_input_size + exact_input_size % 2;
    output_size += output_size % 2;
    if (input_size > LARGEST_IMAGE || output_size > LARGEST_IMAGE) {
        fputs("error: the process image is larger than LARGEST_IMAGE in mailbox.h\n", stderr);
        return EXIT_FAILURE;
    }
    if (initial) memcpy(inputs, initial, exact_input_size);
    post(&to_scan, inputs, input_size);
    if (!start_server(address, port)) {
        fprintf(stderr, "error: cannot serve on %s port %s: %s\n", address, port, modbus_strerror(errno));
        return EXIT_FAILURE;
    }
    ferrule_set_io(read_inputs, write_outputs, NULL);
    return ferrule_run(argc, argv);
}
